package dabc.itests.verbs.probe;

import java.lang.reflect.Method;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** JUnit's side of {@link InProbe}. */
final class ProbeExtension implements InvocationInterceptor {
    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> test, ExtensionContext context)
            throws Exception {
        invocation.skip();
        Class<?> type = context.getRequiredTestClass();
        InProbe.Place place = type.getAnnotation(InProbe.class).value();
        Probe probe = context.getRoot()
                .getStore(ExtensionContext.Namespace.create(Probe.class))
                .getOrComputeIfAbsent(place, Probe::new, Probe.class);
        probe.run(type.getName(), test.getExecutable().getName());
    }
}
