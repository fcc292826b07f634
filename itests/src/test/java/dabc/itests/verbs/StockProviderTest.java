package dabc.itests.verbs;

import dabc.itests.verbs.probe.InProbe;

/** The contract on DiSNI's own provider, for those who have built its native half. */
@InProbe(InProbe.Place.GUEST_WITH_LIBDISNI)
class StockProviderTest extends NetworkContract {
    StockProviderTest() {
        settings.put("VerbsProvider", "disni");
    }
}
