# The Mars Pathfinder lander, whose weather task shares a lock with its data distribution task.
# Figures from AADLib's pathfinder_software.aadl: a model of the mission's software, not flight data.
# On an ideal processor data_distribution ends exactly on its 5 ms deadline (3 ms blocked, 1 ms preempted, 1 ms of
# its own), so any real kernel makes it late, and Surely does not call it sure.
version: 1
name: pathfinder
unit: ms
platform:
  cpu: c40
  clock: 40MHz
  locking: ceiling
tasks:
  - {name: bus_scheduling, period: 5, wcet: 1, priority: 7}
  - {name: data_distribution, period: 5, wcet: 1, priority: 6, uses: [{resource: data_rw, hold: 1}]}
  - {name: control_task, period: 10, wcet: 1, priority: 5, uses: [{resource: data_rw, hold: 1}]}
  - {name: radio_task, period: 10, wcet: 1, priority: 4}
  - {name: camera_task, period: 10, wcet: 1, priority: 3}
  - {name: mesure_task, period: 200, wcet: 2, priority: 2, uses: [{resource: data_rw, hold: 2}]}
  - {name: meteo_task, period: 200, wcet: 3, priority: 1, uses: [{resource: data_rw, hold: 3}]}
