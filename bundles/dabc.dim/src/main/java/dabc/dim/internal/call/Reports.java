package dabc.dim.internal.call;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.core.DabcException;
import dabc.core.control.NodeReport;
import dabc.dim.node.Digest;
import java.util.function.ToIntFunction;

/** A node's report and digest as JSON. Jackson is loaded with this class, and so only once somebody asks. */
public final class Reports {
    private static final ObjectMapper JSON = new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL));

    static {
        // All that may be absent. Any other null would fail later, far from its cause.
        JSON.configOverride(Double.class).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.SET));
        JSON.configOverride(NodeReport.Declaration.class).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.SET));
    }

    private Reports() {}

    public static String write(Record report) throws JsonProcessingException {
        return JSON.writeValueAsString(report);
    }

    public static NodeReport read(String text) {
        return read(text, NodeReport.class, NodeReport::version, NodeReport.VERSION);
    }

    public static Digest readDigest(String text) {
        return read(text, Digest.class, Digest::version, Digest.VERSION);
    }

    private static <T> T read(String text, Class<T> type, ToIntFunction<T> version, int known) {
        try {
            T report = JSON.readValue(text, type);
            if (report == null || version.applyAsInt(report) != known) {
                throw new DabcException("the node's report is not of version " + known);
            }
            return report;
        } catch (JsonProcessingException e) {
            throw new DabcException("the node's report cannot be read: " + e.getOriginalMessage(), e);
        }
    }
}
