<?xml version="1.0"?>
<!-- Two readers with generators and three builders, which write run_3_0000.lmd, run_4_0000.lmd and run_5_0000.lmd:
     dabc run bnet.xml                      on this machine, until Ctrl-C
     dabc run bnet.xml device=verbs::Device over InfiniBand or RoCE
     dabc cluster start bnet.xml            on the hosts below, by ssh
     dabc lmd merge -o all.lmd run_*.lmd    each event once, in order -->
<dabc version="1">
  <Variables>
    <control value="127.0.0.1"/>
    <read1 value="127.0.0.1"/>
    <read2 value="127.0.0.1"/>
    <build1 value="127.0.0.1"/>
    <build2 value="127.0.0.1"/>
    <build3 value="127.0.0.1"/>
    <device value="dabc::SocketDevice"/>
    <rate value="10000"/>
    <events value="0"/>
    <file value="run"/>
  </Variables>
  <Context name="Controller" host="${control}">
    <Run>
      <debuglevel value="1"/>
    </Run>
    <Application class="bnet::Cluster">
      <NetDevice value="${device}"/>
      <TransportBuffer value="16384"/>
      <NumEventsCombine value="100"/>
      <FileBase value="${file}"/>
    </Application>
  </Context>
  <Context name="Reader1" host="${read1}"/>
  <Context name="Reader2" host="${read2}">
    <Module name="Readout0">
      <FirstProcId value="2"/>
    </Module>
  </Context>
  <Context name="Builder1" host="${build1}"/>
  <Context name="Builder2" host="${build2}"/>
  <Context name="Builder3" host="${build3}"/>
  <Defaults>
    <Context name="*">
      <Run>
        <lib value="libDabcBnet.so"/>
      </Run>
    </Context>
    <Context name="Reader*">
      <Application class="bnet::MbsWorker">
        <IsSender value="true"/>
        <NumReadouts value="1"/>
        <!-- For a real source, leave this out and name its host in Input0Cfg. -->
        <IsGenerator value="true"/>
      </Application>
      <Module name="Readout0">
        <Go4Random value="false"/>
        <FirstEventNumber value="1"/>
        <EventsPerSecond value="${rate}"/>
        <NumEvents value="${events}"/>
      </Module>
    </Context>
    <Context name="Builder*">
      <Application class="bnet::MbsWorker">
        <IsReceiver value="true"/>
      </Application>
    </Context>
  </Defaults>
</dabc>
