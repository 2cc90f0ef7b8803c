# A motor controller that does not quite fit. docs/tutorial.md takes it from here to running firmware.
version: 1
name: motor-controller
platform:
  cpu: c40
  clock: 40MHz
  scheduler: sim
  tick: 1ms
  overheads:
    - {name: encoder_irq, period: 1ms, wcet: 30us}
tasks:
  - name: current_loop
    period: 2ms
    wcet: 500us
  - name: speed_loop
    period: 10ms
    wcet: 3ms
    uses: [{resource: setpoint, hold: 100us}]
  - name: telemetry
    period: 14ms
    period_range: [14ms, 40ms] # slower is acceptable
    wcet: 4500us
    uses: [{resource: setpoint, hold: 200us}]
  - name: thermal_model
    period: 100ms
    wcet: 5ms
  - {name: console, guarantee: best-effort}
