<?xml version="1.0"?>
<!-- Builds events from two MBS transport servers, writes run_0000.lmd and serves a stream for Go4:
     dabc run combiner.xml host0=crate1 host1=crate2 port1=6000 -->
<dabc version="1">
  <Variables>
    <host0 value="127.0.0.1"/>
    <port0 value="6000"/>
    <host1 value="127.0.0.1"/>
    <port1 value="6001"/>
    <file value="run.lmd"/>
    <stream value="6002"/>
  </Variables>
  <Context name="Builder">
    <Run>
      <lib value="libDabcMbs.so"/>
      <func value="StartMbsCombiner"/>
    </Run>
    <Module name="Combiner">
      <NumInputs value="2"/>
      <BufferSize value="65536"/>
      <DoFile value="true"/>
      <DoServer value="true"/>
      <Port name="Input0">
        <MbsServerName value="${host0}"/>
        <MbsServerPort value="${port0}"/>
      </Port>
      <Port name="Input1">
        <MbsServerName value="${host1}"/>
        <MbsServerPort value="${port1}"/>
      </Port>
      <Port name="FileOutput">
        <MbsFileName value="${file}"/>
        <MbsFileSizeLimit value="1000"/>
      </Port>
      <Port name="ServerOutput">
        <MbsServerKind value="Stream"/>
        <!-- Leave the address out to serve other hosts too. -->
        <MbsServerAddress value="127.0.0.1"/>
        <MbsServerPort value="${stream}"/>
      </Port>
    </Module>
  </Context>
</dabc>
