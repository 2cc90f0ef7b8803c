# The main loop of ArduPilot Rover: 45 tasks that ask for 119% of the processor, so most are downgraded.
# Figures from the scheduler table in an old version of ArduPilot's Rover/Rover.cpp. They are time budgets, not
# measured worst cases, and ArduPilot does not preempt its tasks as this kernel does.
version: 1
name: ardupilot-rover
unit: us
platform:
  cpu: c40
  clock: 40MHz
  tick: 2500us
tasks:
  - {name: read_radio, rate: 50Hz, wcet: 200}
  - {name: ahrs_update, rate: 400Hz, wcet: 400}
  - {name: read_rangefinders, rate: 50Hz, wcet: 200}
  - {name: update_current_mode, rate: 400Hz, wcet: 200}
  - {name: set_servos, rate: 400Hz, wcet: 200}
  - {name: AP_GPS.update, rate: 50Hz, wcet: 300}
  - {name: AP_Baro.update, rate: 10Hz, wcet: 200}
  - {name: AP_Beacon.update, rate: 50Hz, wcet: 200}
  - {name: AP_Proximity.update, rate: 50Hz, wcet: 200}
  - {name: AP_WindVane.update, rate: 20Hz, wcet: 100}
  - {name: AC_Fence.update, rate: 10Hz, wcet: 100}
  - {name: update_wheel_encoder, rate: 50Hz, wcet: 200}
  - {name: update_compass, rate: 10Hz, wcet: 200}
  - {name: update_mission, rate: 50Hz, wcet: 200}
  - {name: update_logging1, rate: 10Hz, wcet: 200}
  - {name: update_logging2, rate: 10Hz, wcet: 200}
  - {name: GCS.update_receive, rate: 400Hz, wcet: 500}
  - {name: GCS.update_send, rate: 400Hz, wcet: 1000}
  - {name: RC_Channels.read_mode_switch, rate: 7Hz, wcet: 200}
  - {name: RC_Channels.read_aux_all, rate: 10Hz, wcet: 200}
  - {name: AP_BattMonitor.read, rate: 10Hz, wcet: 300}
  - {name: AP_ServoRelayEvents.update_events, rate: 50Hz, wcet: 200}
  - {name: AP_Gripper.update, rate: 10Hz, wcet: 75}
  - {name: rpm_update, rate: 10Hz, wcet: 100}
  - {name: AP_Mount.update, rate: 50Hz, wcet: 200}
  - {name: AP_Camera.update, rate: 50Hz, wcet: 200}
  - {name: gcs_failsafe_check, rate: 10Hz, wcet: 200}
  - {name: fence_check, rate: 10Hz, wcet: 200}
  - {name: ekf_check, rate: 10Hz, wcet: 100}
  - {name: ModeSmartRTL.save_position, rate: 3Hz, wcet: 200}
  - {name: AP_Notify.update, rate: 50Hz, wcet: 300}
  - {name: one_second_loop, rate: 1Hz, wcet: 1500}
  - {name: AC_Sprayer.update, rate: 3Hz, wcet: 90}
  - {name: Compass.cal_update, rate: 50Hz, wcet: 200}
  - {name: compass_save, rate: 0.1Hz, wcet: 200}
  - {name: accel_cal_update, rate: 10Hz, wcet: 200}
  - {name: AP_Logger.periodic_tasks, rate: 50Hz, wcet: 300}
  - {name: AP_InertialSensor.periodic, rate: 400Hz, wcet: 200}
  - {name: AP_Scheduler.update_logging, rate: 0.1Hz, wcet: 200}
  - {name: AP_Button.update, rate: 5Hz, wcet: 200}
  - {name: stats_update, rate: 1Hz, wcet: 200}
  - {name: crash_check, rate: 10Hz, wcet: 200}
  - {name: cruise_learn_update, rate: 50Hz, wcet: 200}
  - {name: afs_fs_check, rate: 10Hz, wcet: 200}
  - {name: read_airspeed, rate: 10Hz, wcet: 100}
