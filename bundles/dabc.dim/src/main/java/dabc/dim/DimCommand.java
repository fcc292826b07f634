package dabc.dim;

import java.net.InetSocketAddress;

/** A command or the input of an RPC, as a server receives it. The sender is the far end of the socket. */
public record DimCommand(String name, DimValue value, InetSocketAddress sender) {}
