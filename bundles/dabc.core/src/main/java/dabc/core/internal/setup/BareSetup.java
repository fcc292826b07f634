package dabc.core.internal.setup;

/** Makes the smallest setup in which an application can exist. */
public final class BareSetup {
    private BareSetup() {}

    public static SetupContext withApplication(String className) {
        SetupContext context = SetupFile.empty(className).context("");
        Element application = new Element(Step.APPLICATION, "", 0);
        application.attributes.put("class", className);
        context.element().children.add(application);
        return context;
    }
}
