package dabc.core;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.annotation.bundle.Capability;
import org.osgi.service.component.annotations.ComponentPropertyType;

/**
 * The name under which setups and the command line find a component, such as {@code mbs::CombinerModule}. It also
 * goes into the bundle's manifest, so that a node starts the bundle only when the name is asked for.
 */
@ComponentPropertyType
@Capability(namespace = DabcName.PROPERTY, name = "${#value}")
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface DabcName {
    /** The service property, and the namespace of the capability. */
    String PROPERTY = "dabc.name";

    /** The namespace of the capability by which a bundle stands for a library such as {@code libDabcMbs.so}. */
    String LIBRARY = "dabc.library";

    String value();
}
