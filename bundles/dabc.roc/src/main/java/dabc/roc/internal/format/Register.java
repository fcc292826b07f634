package dabc.roc.internal.format;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The registers, with their addresses in firmware 1.7 and 1.6; -1 where that firmware lacks one. */
public enum Register {
    SOFTWARE_VERSION(0x10_0000, 0x0000),
    HARDWARE_VERSION(0x00_0600, 0x0001),
    ROC_NUMBER(0x00_0040, 0x0010),
    LOGIN(0x10_030A, 0x030A),
    LOGOUT(0x10_0310, 0x0310),
    MASTER_DATA_PORT(0x10_030B, 0x030B),
    BOARD_DATA_PORT(0x10_0325, 0x0325),
    START(0x10_0304, 0x0304),
    STOP(0x10_0305, 0x0305),
    SUSPEND(0x10_0319, 0x0319),
    FLUSH_TIMER(0x10_030E, 0x030E),
    HIGH_WATER(0x10_032A, -1),
    LOW_WATER(0x10_032B, -1),
    FIFO_RESET(0x00_0018, 0x0002),
    SYNC_SCALE_DOWN(0x00_0500, 0x0060),
    NX_SELECT(-1, 0x0040),
    NX_ACTIVE(0x00_0404, 0x0041),
    AUX_ACTIVE(-1, 0x0064),
    PULSE_DELAY(0x50, 0x30),
    PULSE_LENGTH(0x54, 0x31),
    PULSE_NUMBER(0x58, 0x32),
    PULSE_START(0x5C, 0x33),
    PULSE_RESET(-1, 0x34),
    NX_INIT(0x10, 0x1010),
    NX_RESET(0x14, 0x1014),
    CONFIG_READ(0x10_0200, 0x0300),
    CONFIG_WRITE(0x10_0201, 0x0301),
    FLASH_WRITE(0x10_0302, 0x0302),
    SD_FILE_WRITE(0x10_0322, 0x0322),
    AUTO_LATENCY(-1, 0x4010),
    AUTO_DELAY(-1, 0x4011),
    STATISTICS(0x10_0328, 0x0328),
    CONSOLE_TEXT(0x10_0329, 0x0329);

    private final int in17;
    private final int in16;

    Register(int in17, int in16) {
        this.in17 = in17;
        this.in16 = in16;
    }

    public int address(Firmware firmware) {
        return firmware == Firmware.V1_7 ? in17 : in16;
    }

    /** Whether this is its address in either firmware. */
    public boolean hasAddress(int address) {
        return address >= 0 && (address == in17 || address == in16);
    }

    /** Whether a write keeps the board busy for seconds, in which it answers nothing. */
    public boolean isSlow() {
        return switch (this) {
            case CONFIG_READ, CONFIG_WRITE, FLASH_WRITE, SD_FILE_WRITE, AUTO_LATENCY, AUTO_DELAY -> true;
            default -> false;
        };
    }

    public static Optional<Register> at(int address, Firmware firmware) {
        return Stream.of(values())
                .filter(register -> address >= 0 && register.address(firmware) == address)
                .findFirst();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
