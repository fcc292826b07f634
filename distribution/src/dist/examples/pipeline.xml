<?xml version="1.0"?>
<!-- A pipeline without Java. All events go to one file, one in ten of trigger 1 to another, and a sink shows the rate:
     dabc run pipeline.xml source=mbs://crate1/Transport factor=100 -->
<dabc version="2">
  <Variables>
    <source value="lmd://Generator?events=100000"/>
    <factor value="10"/>
  </Variables>
  <Context name="Pipeline">
    <Run>
      <lib value="libDabcMbs.so"/>
    </Run>
    <Module name="Splitter" class="dabc::SplitterModule">
      <NumOutputs value="3"/>
      <InputPort name="Input" url="${source}"/>
      <OutputPort name="Output0" url="lmd://all.lmd?maxsize=1000"/>
    </Module>
    <Module name="Filter" class="mbs::FilterModule" thread="Selection">
      <Triggers value="1"/>
    </Module>
    <Module name="Prescaler" class="mbs::PrescalerModule" thread="Selection">
      <Factor value="${factor}"/>
      <OutputPort name="Output" url="lmd://sample.lmd"/>
    </Module>
    <Module name="Sink" class="dabc::NullSinkModule"/>
    <Connection output="Splitter/Output1" input="Filter/Input"/>
    <Connection output="Filter/Output" input="Prescaler/Input"/>
    <Connection output="Splitter/Output2" input="Sink/Input0"/>
  </Context>
</dabc>
