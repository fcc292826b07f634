<?xml version="1.0"?>
<!-- The run whose classes bin/dabc_prepare keeps. -->
<dabc version="1">
  <Context name="Rehearsal">
    <Run>
      <lib value="libDabcMbs.so"/>
      <func value="StartMbsCombiner"/>
    </Run>
    <Module name="Combiner">
      <DoFile value="true"/>
      <DoServer value="true"/>
      <InputPort name="Input0" url="lmd://Generator?numsub=1&amp;procid=0&amp;events=1000"/>
      <InputPort name="Input1" url="lmd://Generator?numsub=1&amp;procid=1&amp;events=1000"/>
      <Port name="FileOutput"><MbsFileName value="rehearsal.lmd"/></Port>
      <Port name="ServerOutput">
        <MbsServerKind value="Stream"/>
        <MbsServerAddress value="127.0.0.1"/>
        <MbsServerPort value="0"/>
      </Port>
    </Module>
  </Context>
</dabc>
