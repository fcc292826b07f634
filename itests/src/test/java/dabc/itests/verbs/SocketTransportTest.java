package dabc.itests.verbs;

import dabc.itests.verbs.probe.InProbe;

@InProbe(InProbe.Place.THIS_MACHINE)
class SocketTransportTest extends NetworkContract {
    @Override
    String device() {
        return "dabc::SocketDevice";
    }
}
