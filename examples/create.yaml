# The three Create calls. The slots are analysed here, beforehand; at run time `launcher` fills them, and a call that
# fits none is refused.
#
#   surely run examples/create.yaml --peek _answers --peek _answers+3 --peek _samples --peek _told
version: 1
name: create
platform:
  cpu: c40
  clock: 40MHz
  scheduler: sim
sources: [bodies/create.s]
tasks:
  - {name: fast_slot, start: manual, period: 5ms, wcet: 500us}
  - {name: slow_slot, start: manual, period: 20ms, wcet: 4ms, on_overrun: abort}
  - {name: program_slot, start: manual, kind: program, period: 50ms, wcet: 10ms}
  - {name: launcher, guarantee: best-effort, entry: _launch}
