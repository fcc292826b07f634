package dabc.verbs.internal.jna;

/** The pattern of which {@link Driver} binds copies. */
final class DriverCalls extends Driver {
    @Override
    native int postSend(long qp, long request, long badResult);

    @Override
    native int postRecv(long qp, long request, long badResult);

    @Override
    native int pollCq(long cq, int entries, long completions);

    @Override
    native int reqNotifyCq(long cq, int solicitedOnly);
}
