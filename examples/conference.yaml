# A multimedia conference: audio must never skip, video may, and the shell and the log share what is left 3 to 1.
version: 1
name: conference
platform:
  cpu: c40
  clock: 40MHz
  scheduler: sim
  tick: 1ms
  overheads:
    - {name: net_irq, period: 500us, wcet: 20us}
tasks:
  - name: audio
    rate: 100Hz
    wcet: 2ms
    uses: [{resource: mixer, hold: 150us}]
  - name: whiteboard
    period: 50ms
    period_range: [20ms, 100ms]
    wcet: 4ms
    uses: [{resource: screen, hold: 500us}]
  - name: video
    rate: 25Hz
    period_range: [40ms, 100ms]
    wcet: 16ms
    typical: 10ms
    guarantee: maybe
    uses: [{resource: mixer, hold: 100us}, {resource: screen, hold: 1ms}]
  - {name: file_transfer, kind: program, period: 100ms, wcet: 5ms}
  - {name: shell, guarantee: best-effort, class: 1, weight: 3}
  - {name: logger, guarantee: best-effort, class: 1, weight: 1}
