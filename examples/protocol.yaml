# Application-driven protocol processing: the interrupt only queues words, and the task that wants the packets parses
# them on its own budget. However fast words come, they cost `control` no more than the reservation.
#
#   surely run examples/protocol.yaml --drive port0=100us:examples/protocol.words --peek _packets --peek _bad_words
#   surely run examples/protocol.yaml --drive port0=1us:examples/protocol.words --peek _packets      (a flood)
version: 1
name: protocol
platform:
  cpu: c40
  clock: 40MHz
  scheduler: sim
  tick: 500us
  overheads:
    - {name: link, period: 500us, wcet: 12us, source: port0, entry: _queue_words}
sources: [bodies/protocol.s]
tasks:
  - {name: control, period: 2ms, wcet: 1ms}
  - {name: receiver, period: 5ms, wcet: 250us, entry: _parse_packets}
  - {name: shell, guarantee: best-effort}
