package dabc.core;

/** Makes a node's devices, modules and connections at DoConfigure. As a service, it is a setup's {@code func}. */
@FunctionalInterface
public interface SetupFunction {
    void assemble(Assembly assembly) throws Exception;
}
