package dabc.itests.verbs;

import dabc.itests.verbs.probe.InProbe;

@InProbe(InProbe.Place.GUEST)
class VerbsTransportTest extends NetworkContract {}
