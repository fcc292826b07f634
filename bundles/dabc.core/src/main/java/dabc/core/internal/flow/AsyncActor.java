package dabc.core.internal.flow;

import dabc.core.AsyncModule;
import dabc.core.Processor;
import dabc.core.Transport;

/** Runs an asynchronous module or a transport, whose work returns by itself. */
final class AsyncActor extends Actor {
    AsyncActor(String name, Processor processor, Worker worker, Supervisor supervisor) {
        super(name, processor, worker, supervisor);
    }

    @Override
    void work() throws Exception {
        if (processor() instanceof AsyncModule module) {
            module.process();
        } else {
            ((Transport) processor()).process();
        }
    }
}
