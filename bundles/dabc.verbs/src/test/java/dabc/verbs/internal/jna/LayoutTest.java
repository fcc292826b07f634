package dabc.verbs.internal.jna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has the C compiler compare our offsets, and the constants that we take from DiSNI, with the system's headers. */
class LayoutTest {
    @TempDir
    Path folder;

    @BeforeEach
    void requireHeaders() {
        assumeTrue(
                System.getenv("DABC_CI") != null
                        || Stream.of("/usr/bin/gcc", "/usr/include/stdio.h", "/usr/include/rdma/rdma_cma.h")
                                .allMatch(name -> Files.exists(Path.of(name))),
                "gcc, libc6-dev or librdmacm-dev is not installed");
    }

    /** The compiler's complaints about these claims. */
    private String objectionsTo(List<String> claims) throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>();
        Stream.of("stddef", "errno", "fcntl", "poll", "dlfcn", "rdma/rdma_cma")
                .forEach(header -> lines.add("#include <" + header + ".h>"));
        claims.forEach(claim -> lines.add("_Static_assert(" + claim + ", \"" + claim + "\");"));
        Path source = Files.write(folder.resolve("claims.c"), lines);
        Process compiler = new ProcessBuilder("gcc", "-D_GNU_SOURCE", "-fsyntax-only", source.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return compiler.waitFor() == 0 ? "" : "refused: " + output;
    }

    private static String inC(Field field) {
        Layout.C struct = field.getDeclaringClass().getAnnotation(Layout.C.class);
        Layout.C member = field.getAnnotation(Layout.C.class);
        if (struct == null) {
            return field.getName();
        }
        if (field.getName().equals("SIZE")) {
            return "sizeof(struct " + struct.value() + ")";
        }
        String name = member == null ? field.getName().toLowerCase(Locale.ROOT) : member.value();
        return "offsetof(struct " + struct.value() + ", " + name + ")";
    }

    @Test
    void everyOffsetSizeAndConstantIsTheHeaders() throws Exception {
        List<String> claims = new ArrayList<>(List.of(
                "IBV_MTU_256 == 1 && IBV_MTU_4096 == 5",
                "sizeof(struct ibv_port_attr) <= " + Membership.PORT_ATTRIBUTE_BYTES,
                "RDMA_PS_TCP == " + RdmaCm.RDMA_PS_TCP,
                "RDMA_PS_UDP == " + RdmaCm.RDMA_PS_UDP,
                "IBV_QPT_RC == " + IbvQP.IBV_QPT_RC,
                "IBV_QPT_UD == " + IbvQP.IBV_QPT_UD,
                "IBV_WR_SEND == " + IbvSendWR.IBV_WR_SEND,
                "IBV_SEND_SIGNALED == " + IbvSendWR.IBV_SEND_SIGNALED,
                "IBV_ACCESS_LOCAL_WRITE == " + IbvMr.IBV_ACCESS_LOCAL_WRITE));
        Stream.<Enum<?>>concat(Stream.of(RdmaCmEvent.EventType.values()), Stream.of(IbvWC.IbvWcStatus.values()))
                .forEach(value -> claims.add(value.name() + " == " + value.ordinal()));
        for (Class<?> struct : Layout.class.getDeclaredClasses()) {
            for (Field field : struct.getDeclaredFields()) {
                claims.add(inC(field) + " == " + field.getInt(null));
            }
        }
        assertThat(claims).contains("offsetof(struct ibv_send_wr, wr.ud.remote_qkey) == 52");
        assertThat(objectionsTo(claims)).isEmpty();
    }

    @Test
    void aWrongOffsetWouldBeNoticed() throws Exception {
        assertThat(objectionsTo(List.of("offsetof(struct ibv_mr, lkey) == 40"))).contains("static assertion failed");
    }
}
