# The conference with FAST modes. When the scene gets busy, video misses deadlines and the kernel steps down to fewer,
# smaller frames; after half a quiet second it steps up again. Audio is sure throughout.
version: 1
name: conference-modes
platform:
  cpu: c40
  clock: 40MHz
  scheduler: sim
  tick: 1ms
  on_overload: degrade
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
    on_mode_change: _video_mode_changed
  - {name: file_transfer, kind: program, period: 100ms, wcet: 5ms}
  - {name: shell, guarantee: best-effort}
modes:
  - name: full
  - name: reduced
    tasks:
      video: {rate: 20Hz, wcet: 16ms, typical: 6ms}
  - name: minimal
    tasks:
      video: {rate: 5Hz, wcet: 16ms, typical: 6ms}
      file_transfer: {enabled: false}
