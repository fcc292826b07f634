<?xml version="1.0"?>
<!-- Every node sends to every other, and prints what it received:
     dabc run net-test.xml
     dabc run net-test.xml verify=true              checks every byte
     dabc run net-test.xml test=RunMulticastTest    the first node sends to the others
     dabc run net-test.xml device=verbs::Device     over InfiniBand or RoCE -->
<dabc version="1">
  <Variables>
    <test value="RunAllToAll"/>
    <device value="dabc::SocketDevice"/>
    <size value="32768"/>
    <seconds value="10"/>
    <verify value="false"/>
    <groupport value="7234"/>
  </Variables>
  <Context name="Node0" host="127.0.0.1"/>
  <Context name="Node1" host="127.0.0.1"/>
  <Context name="Node2" host="127.0.0.1"/>
  <Context name="Node3" host="127.0.0.1"/>
  <Defaults>
    <Context name="*">
      <Run>
        <lib value="libDabcNetTest.so"/>
        <runfunc value="${test}"/>
      </Run>
      <User>
        <NetDevice value="${device}"/>
        <BufferSize value="${size}"/>
        <TestTime value="${seconds}"/>
        <Verify value="${verify}"/>
        <McastAddr value="239.255.0.15"/>
        <McastPort value="${groupport}"/>
      </User>
    </Context>
  </Defaults>
</dabc>
