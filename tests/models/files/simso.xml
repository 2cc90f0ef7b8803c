<?xml version="1.0" ?>
<simulation duration="1000000" cycles_per_ms="1000" etm="wcet">
	<sched overhead="2" overhead_activate="3" overhead_terminate="1" class="simso.schedulers.RM"/>
	<processors>
		<processor name="CPU" id="1" cl_overhead="4" cs_overhead="5" speed="0.5"/>
	</processors>
	<tasks>
		<task name="a &amp; b" id="1" task_type="Periodic" abort_on_miss="no" period="10.0" activationDate="1" deadline="8" WCET="1.5" ACET="1"/>
		<task name="event" id="2" task_type="Sporadic" period="20" list_activation_dates="30, 3, 8" deadline="5" WCET="0.25"/>
	</tasks>
</simulation>
