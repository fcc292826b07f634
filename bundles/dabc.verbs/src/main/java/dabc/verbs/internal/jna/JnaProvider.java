package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaProvider;
import com.ibm.disni.verbs.RdmaVerbs;
import java.io.IOException;

/** DiSNI's verbs API for sends and receives, on the system's own libraries. */
public final class JnaProvider extends RdmaProvider {
    private final RdmaCm cm = new JnaCm();
    private final RdmaVerbs verbs = new JnaVerbs();

    /** @throws UnsatisfiedLinkError if a library is missing */
    public JnaProvider() throws IOException {
        Libraries.load();
    }

    @Override
    public RdmaCm openCm() {
        return cm;
    }

    @Override
    public RdmaVerbs openVerbs() {
        return verbs;
    }

    @Override
    public int getVersion() {
        return 1;
    }
}
