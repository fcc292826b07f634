<?xml version="1.0"?>
<!-- Reads three ROC boards, writes raw_0000.lmd and hits_0000.lmd, and serves the calibrated hits to Go4.
       dabc run roc.xml roc0=HOST roc1=HOST roc2=HOST
     By default the boards are three "dabc sim roc" on 127.0.0.1 to 127.0.0.3. To calibrate the raw file again:
       dabc run roc.xml calibrate=2 'raw=raw_*.lmd' hits=again.lmd -->
<dabc version="1">
  <Variables>
    <roc0 value="127.0.0.1"/>
    <roc1 value="127.0.0.2"/>
    <roc2 value="127.0.0.3"/>
    <calibrate value="1"/>
    <raw value="raw.lmd"/>
    <hits value="hits.lmd"/>
    <stream value="6002"/>
  </Variables>
  <Context name="Readout">
    <Run>
      <lib value="libDabcMbs.so"/>
      <lib value="libDabcRoc.so"/>
    </Run>
    <Application class="roc::Readout">
      <DoCalibr value="${calibrate}"/>
      <NumRocs value="3"/>
      <RocIp0 value="${roc0}"/>
      <RocIp1 value="${roc1}"/>
      <RocIp2 value="${roc2}"/>
      <BufferSize value="65536"/>
      <RawFile value="${raw}"/>
      <CalibrFile value="${hits}"/>
      <MbsFileSizeLimit value="1000"/>
      <MbsServerKind value="Stream"/>
      <!-- Leave the address out to serve other hosts too. -->
      <MbsServerAddress value="127.0.0.1"/>
      <MbsServerPort value="${stream}"/>
    </Application>
  </Context>
</dabc>
