package dabc.verbs.internal;

import com.ibm.disni.verbs.RdmaProvider;
import com.ibm.disni.verbs.impl.RdmaProviderNat;
import dabc.core.DabcException;
import dabc.verbs.internal.jna.JnaProvider;
import java.io.IOException;
import java.lang.reflect.Field;

/** Chooses what lies under DiSNI's API. DiSNI has one provider at a time, so all open devices share it. */
final class Providers {
    static final String JNA = "jna";
    static final String STOCK = "disni";

    private static String present = "";
    private static int users;

    private Providers() {}

    static synchronized void acquire(String name) {
        if (!name.equals(present)) {
            if (users > 0) {
                throw new DabcException("VerbsProvider is " + name + ", but another device of this process uses "
                        + present + "; make them equal");
            }
            install(name.equals(STOCK) ? stock() : jna());
            present = name;
        }
        users++;
    }

    static synchronized void release() {
        users--;
    }

    private static RdmaProvider jna() {
        try {
            return new JnaProvider();
        } catch (IOException | LinkageError e) {
            throw new DabcException(
                    "the RDMA libraries cannot be loaded: " + firstLine(e)
                            + "; install the packages libibverbs1, librdmacm1 and ibverbs-providers",
                    e);
        }
    }

    private static RdmaProvider stock() {
        String remedy = "; install libdisni and set DABC_JAVA_OPTS to \"-Djava.library.path=ITS_FOLDER"
                + " --add-exports=java.base/sun.nio.ch=ALL-UNNAMED\", or leave VerbsProvider at " + JNA;
        if (!Object.class.getModule().isExported("sun.nio.ch", Providers.class.getModule())) {
            throw new DabcException("DiSNI's stock provider has no access to sun.nio.ch" + remedy);
        }
        try {
            return new RdmaProviderNat();
        } catch (IOException | LinkageError e) {
            throw new DabcException("DiSNI's stock provider cannot be loaded: " + firstLine(e) + remedy, e);
        }
    }

    private static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst(":$", "");
    }

    /** DiSNI has no setter. */
    private static void install(RdmaProvider provider) {
        try {
            Field field = RdmaProvider.class.getDeclaredField("provider");
            field.setAccessible(true);
            field.set(null, provider);
        } catch (ReflectiveOperationException e) {
            throw new DabcException("this version of DiSNI takes no other provider", e);
        }
    }
}
