package dabc.itests.verbs.probe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs the bodies of a class's tests in a process of the distribution, where {@link ProbeCommand} makes an instance for
 * each, calls the method and closes the instance. All tests share one process for each place.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(ProbeExtension.class)
@Timeout(value = 30, unit = TimeUnit.MINUTES)
public @interface InProbe {
    Place value();

    enum Place {
        THIS_MACHINE,

        /** An emulated machine with soft-RoCE. */
        GUEST,

        /** Another, in which DiSNI's stock provider finds the libdisni.so in the folder {@code DABC_REF_DISNI}. */
        GUEST_WITH_LIBDISNI
    }
}
