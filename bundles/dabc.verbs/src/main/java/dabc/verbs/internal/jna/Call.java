package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.StatefulVerbCall;
import java.io.IOException;

/** A call object of this provider. Its memory goes with it, so there is nothing to free. */
interface Call<T extends StatefulVerbCall<?>> extends StatefulVerbCall<T> {
    void run() throws IOException;

    @Override
    default T execute() throws IOException {
        run();
        return free();
    }

    @Override
    default boolean isValid() {
        return true;
    }

    @Override
    @SuppressWarnings("unchecked") // T is the class of the call itself.
    default T free() {
        return (T) this;
    }
}
