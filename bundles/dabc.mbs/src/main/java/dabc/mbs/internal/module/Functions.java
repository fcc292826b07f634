package dabc.mbs.internal.module;

import dabc.core.Assembly;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.mbs.Mbs;
import dabc.mbs.internal.file.TextInput;
import org.osgi.service.component.annotations.Component;

/** The original's functions for a setup's {@code func}. */
public final class Functions {
    /** The queue size of the MBS modules' ports. */
    static final int QUEUE_SIZE = 5;

    private Functions() {}

    @Component
    @DabcName("InitMbsGenerator")
    public static final class InitMbsGenerator implements SetupFunction {
        @Override
        public void assemble(Assembly assembly) {
            assembly.createModule(GeneratorModule.NAME, "Generator", Values.NONE);
            assembly.attach("Generator/Output", Mbs.SERVER, Values.NONE);
        }
    }

    @Component
    @DabcName("InitMbsClient")
    public static final class InitMbsClient implements SetupFunction {
        @Override
        public void assemble(Assembly assembly) {
            assembly.createModule(ReadoutModule.NAME, "Receiver", Values.NONE);
            assembly.attach("Receiver/Input", Mbs.CLIENT, Values.NONE);
        }
    }

    @Component
    @DabcName("InitMbsTransmitter")
    public static final class InitMbsTransmitter implements SetupFunction {
        @Override
        public void assemble(Assembly assembly) {
            assembly.createModule(TransmitterModule.NAME, "Transmitter", Values.NONE);
            assembly.attach("Transmitter/Input", TextInput.NAME, Values.NONE);
            assembly.attach("Transmitter/Output", Mbs.SERVER, Values.NONE);
        }
    }

    @Component
    @DabcName("StartMbsCombiner")
    public static final class StartMbsCombiner implements SetupFunction {
        @Override
        public void assemble(Assembly assembly) {
            Item combiner = assembly.createModule(CombinerModule.NAME, "Combiner", Values.NONE);
            for (int i = 0; i < combiner.get(CombinerModule.NUM_INPUTS); i++) {
                assembly.attach("Combiner/Input" + i, Mbs.CLIENT, Values.NONE);
            }
            // The server first: if its port is busy, no empty file is left behind.
            if (combiner.get(CombinerModule.DO_SERVER)) {
                assembly.attach("Combiner/ServerOutput", Mbs.SERVER, Values.NONE);
            }
            if (combiner.get(CombinerModule.DO_FILE)) {
                assembly.attach("Combiner/FileOutput", Mbs.LMD_OUTPUT, Values.NONE);
            }
        }
    }
}
