# The conference on an elastic clock. When the scene gets busy, video misses deadlines and the kernel stretches its
# period; after half a quiet second it relaxes by a step. Audio stays on real time.
version: 1
name: conference-elastic
platform:
  cpu: c40
  clock: 40MHz
  scheduler: et
  tick: 1ms
  max_stretch: 2
  degrade_after: 2
  recover_after: 500ms
  overheads:
    - {name: net_irq, period: 500us, wcet: 20us}
sources: [bodies/video.s]
tasks:
  - {name: audio, rate: 100Hz, wcet: 2ms}
  - {name: whiteboard, period: 50ms, wcet: 4ms}
  - name: video
    rate: 25Hz
    wcet: 32ms
    typical: 11ms
    guarantee: maybe
    entry: _video_frame
  - {name: file_transfer, kind: program, period: 100ms, wcet: 5ms}
  - {name: shell, guarantee: best-effort}
