<?xml version="1.0"?>
<!-- A simulated MBS source:  dabc run generator.xml port=6001 procid=2 -->
<dabc version="1">
  <Variables>
    <port value="6000"/>
    <procid value="0"/>
    <rate value="10000"/>
  </Variables>
  <Context name="Source${port}">
    <Run>
      <lib value="libDabcMbs.so"/>
      <func value="InitMbsGenerator"/>
    </Run>
    <Module name="Generator">
      <FirstProcId value="${procid}"/>
      <EventsPerSecond value="${rate}"/>
      <Port name="Output">
        <MbsServerAddress value="127.0.0.1"/>
        <MbsServerPort value="${port}"/>
      </Port>
    </Module>
  </Context>
</dabc>
