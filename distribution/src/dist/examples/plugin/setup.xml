<?xml version="1.0"?>
<!-- mvn package, and then:  dabc run setup.xml threshold=500  with the jar in a deploy folder.
     The first data word of these simulated events is their number, 0 to 999. -->
<dabc version="2">
  <Variables>
    <source value="lmd://Generator?events=1000&amp;go4=false"/>
    <threshold value="400"/>
  </Variables>
  <Context name="Trial">
    <Run>
      <lib value="example"/>
    </Run>
    <Module name="Filter" class="example::Filter">
      <Threshold value="${threshold}"/>
      <InputPort name="Input" url="${source}"/>
      <OutputPort name="Output" url="lmd://filtered.lmd"/>
    </Module>
  </Context>
</dabc>
