# The autopilot of the Paparazzi drone: eight tasks and four interrupts, 69% of the processor.
# Figures from PapaBench, as modelled in AADLib's autopilot_soft.aadl, where the interrupts' periods are commented out.
# The times were not measured on a C40. No task has an entry, so each gets a load that burns its wcet.
version: 1
name: papabench
unit: us
platform:
  cpu: c40
  clock: 40MHz
  overheads:
    - {name: Interruption_SPI_MCU0_1, period: 50ms, wcet: 447}
    - {name: Interruption_SPI_MCU0_2, period: 50ms, wcet: 228}
    - {name: Interruption_Modem, period: 100ms, wcet: 520}
    - {name: Interruption_GPS, period: 250ms, wcet: 493}
tasks:
  - {name: radio_control_task, period: 100ms, wcet: 21100}
  - {name: stabilisation_task, period: 100ms, wcet: 6654}
  - {name: link_fbw_send, period: 250ms, wcet: 471}
  - {name: receive_gps_data_task, period: 250ms, wcet: 6659}
  - {name: navigation_task, period: 250ms, wcet: 53350}
  - {name: altitude_control_task, period: 250ms, wcet: 1660}
  - {name: climb_control_task, period: 250ms, wcet: 6241}
  - {name: reporting_task, period: 100ms, wcet: 12220}
