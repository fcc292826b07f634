<?xml version="1.0"?>
<!-- Reads and writes an Active Buffer Board by DMA, and shows both rates:
     dabc run abb.xml                   the board at /dev/fpga0
     dabc run abb.xml simulated=true    no hardware -->
<dabc version="1">
  <Variables>
    <device value="/dev/fpga0"/>
    <simulated value="false"/>
    <seconds value="10"/>
  </Variables>
  <Context name="Abb">
    <Run>
      <lib value="libDabcAbb.so"/>
      <runtime value="${seconds}"/>
    </Run>
    <Device name="ABB" class="abb::Device">
      <ABB_DeviceFile value="${device}"/>
      <ABB_Simulated value="${simulated}"/>
      <ABB_ReadoutLength value="16384"/>
    </Device>
    <Module name="Reader" class="abb::ReadoutModule">
      <Port name="Input" url="device://ABB"/>
    </Module>
    <Module name="Writer" class="abb::WriterModule">
      <Port name="Output" url="device://ABB"/>
    </Module>
  </Context>
</dabc>
