package dabc.roc.internal;

import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.mbs.Mbs;
import dabc.roc.internal.event.CalibrationModule;
import dabc.roc.internal.event.CombinerModule;
import dabc.roc.internal.net.RocDevice;
import java.util.Locale;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Reads ROC boards or their raw files, and writes and serves raw or calibrated events. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("roc::Readout")
public final class ReadoutApplication extends Application {
    private static final int RAW_ONLY = 0;
    private static final int FROM_FILES = 2;
    private static final String DEVICE = "ROC";
    private static final String COMBINER = "RocComb";
    private static final String CALIBRATION = "RocCalibr";

    private final Setting<Integer> mode = setting(
            Key.ofInt("DoCalibr", 1, "0 reads and combines, 1 also calibrates, 2 calibrates RawFile without boards")
                    .range(RAW_ONLY, FROM_FILES));
    private final Setting<Integer> boards = setting(RocDevice.NUM_ROCS);
    private final Setting<String> rawFile =
            setting(Key.ofText("RawFile", "", "The LMD file of raw events; with DoCalibr 2 the input, with * and ?")
                    .file());
    private final Setting<String> calibratedFile = setting(
            Key.ofText("CalibrFile", "", "The LMD file of calibrated events").file());
    private final Setting<String> serverKind = setting(Key.ofText(
            Mbs.SERVER_KIND.name(), "Stream", "The MBS server: Stream or Transport; None or empty for none"));
    private int hostsShown;

    @Override
    public void configure() {
        setting(Mbs.BUFFER_SIZE.withDefault(8192));
        setting(Key.ofInt("NumBuffers", 100, "How many buffers each module has for its events")
                .range(1, 1 << 20));
        setting(Mbs.FILE_SIZE_LIMIT);
        showHosts();
    }

    /** NumRocs may have been raised since the application was made. */
    private void showHosts() {
        while (hostsShown < boards.get()) {
            setting(RocDevice.hostKey(hostsShown++));
        }
    }

    @Override
    public void assemble(Assembly assembly) {
        showHosts();
        checkFiles();
        boolean live = mode.get() != FROM_FILES;
        boolean calibrates = mode.get() != RAW_ONLY;
        if (live) {
            assembly.createDevice(RocDevice.NAME, DEVICE, Values.NONE);
            assembly.addModule(new CombinerModule(), COMBINER, Values.NONE);
            for (int i = 0; i < boards.get(); i++) {
                assembly.attachDevice(COMBINER + "/Input" + i, DEVICE, Values.of(RocDevice.BOARD, i));
            }
        }
        if (calibrates) {
            assembly.addModule(new CalibrationModule(), CALIBRATION, Values.NONE);
            if (live) {
                assembly.connect(COMBINER + "/Output0", CALIBRATION + "/Input");
            } else {
                assembly.attach(CALIBRATION + "/Input", Mbs.LMD_INPUT, Values.of(Mbs.FILE_NAME, rawFile.get()));
            }
        }
        // The server first: if its port is busy, no empty file is left behind.
        attachServer(assembly, (calibrates ? CALIBRATION : COMBINER) + "/Output0");
        if (live) {
            attachFile(assembly, COMBINER, rawFile);
        }
        if (calibrates) {
            attachFile(assembly, CALIBRATION, calibratedFile);
        }
    }

    private void checkFiles() {
        refuseRoot(rawFile);
        refuseRoot(calibratedFile);
        if (mode.get() == FROM_FILES && rawFile.get().isEmpty()) {
            throw mode.problem("DoCalibr is 2, but RawFile names no files to calibrate");
        }
        if (mode.get() == RAW_ONLY && !calibratedFile.get().isEmpty()) {
            log().warn("DoCalibr is 0, so " + calibratedFile.get() + " is not written");
        } else if (!rawFile.get().isEmpty() && rawFile.get().equals(calibratedFile.get())) {
            throw calibratedFile.problem("RawFile and CalibrFile both name " + rawFile.get());
        }
    }

    private static void refuseRoot(Setting<String> file) {
        String name = file.get().substring(file.get().lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        if (name.contains(".root")) {
            throw file.problem(file.name() + " is " + file.get()
                    + ", but ROOT files are not supported; name an .lmd file, which Go4 reads");
        }
    }

    private void attachServer(Assembly assembly, String port) {
        // A blank value reads as the default, but here it means something else than no value.
        boolean blank = !serverKind.origin().equals("the default")
                && assembly.item(path()).get(serverKind.key().withDefault("")).isEmpty();
        String kind = blank ? "None" : serverKind.get();
        if (Mbs.SERVER_KIND.choices().stream().anyMatch(kind::equalsIgnoreCase)) {
            assembly.attach(port, Mbs.SERVER, Values.of(Mbs.SERVER_KIND, kind));
        } else if (!kind.equalsIgnoreCase("None")) {
            log().warn("MbsServerKind is \"" + kind + "\", not Stream or Transport, so there is no server");
        }
    }

    private static void attachFile(Assembly assembly, String module, Setting<String> file) {
        if (!file.get().isEmpty()) {
            assembly.attach(module + "/Output1", Mbs.LMD_OUTPUT, Values.of(Mbs.FILE_NAME, file.get()));
        }
    }
}
