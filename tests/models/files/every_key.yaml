# Every key of the model, with anchors and both styles.
version: 1
name: every key
unit: ms
defaults: &slow {period: 100, typical: 1}
platform:
  cpu: c40
  clock: 50MHz
  scheduler: et
  tick: 500us
  quantum: 2
  priorities: explicit
  priority_direction: smaller-first
  locking: inheritance
  context_switch: 10 cycles
  overheads:
    - {name: irq, rate: 2kHz, wcet: 20us, jitter: 5us, source: port3, entry: _irq}
  memory:
    - {name: ram, origin: 0x2FF800, length: 2048, wait_states: 1, holds: [kernel, stacks]}
  costs: {tick: 2us}
  arguments: register
  handler: _panic
  emergency_class: 2
  statistics: true
  on_overload: degrade
  degrade_after: 5
  recover_after: 2s
  max_stretch: 1.001
sources: [bodies.s]
tasks:
  - &first
    name: control
    period: 10
    wcet: 3
    typical: 2
    deadline: 8
    guarantee: maybe
    importance: -2
    priority: 1
    jitter: 0.1
    blocking: 0.2
    nonpreemptive: 0.3
    uses:
      - {resource: bus, hold: 1}
      - {resource: log, hold: 0.5, within: bus, count: 2}
    slices: 2
    start: 5
    end: 60s
    entry: _control
    handler: _late
    stack: 512
    on_overrun: demote
    on_miss: abort
    emergency_class: 3
    class: 4
    weight: 5
    on_mode_change: _told
    period_range: [5, 20]
    elasticity: 0.5
    execution: {3: 0.25, 1: 75%}
    max_miss: 1e-3
    independent: false
  - {<<: *slow, name: packet, wcet: 2, kind: sporadic, source: pin1, priority: 2, start: manual}
  - {<<: *first, name: twin}
  - {name: shell, guarantee: best-effort}
semaphores: [{name: ready, initial: 1}]
modes:
  - name: full
  - name: low
    tasks:
      control: {rate: 50Hz, wcet: 2, typical: 1, deadline: 15}
      packet: {enabled: false}
