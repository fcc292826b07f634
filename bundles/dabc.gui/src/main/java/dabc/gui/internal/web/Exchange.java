package dabc.gui.internal.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dabc.gui.internal.access.Refusal;
import dabc.gui.internal.access.User;
import dabc.gui.internal.board.Json;
import dabc.gui.internal.store.Layouts;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One admitted request, and the ways to answer it. */
final class Exchange {
    final HttpServletRequest request;
    final HttpServletResponse response;
    final User user;

    private final List<String> parts;

    Exchange(HttpServletRequest request, HttpServletResponse response, User user, List<String> parts) {
        this.request = request;
        this.response = response;
        this.user = user;
        this.parts = parts;
    }

    /** What stood for the route's first, second, ... placeholder. */
    String part(int index) {
        return parts.get(index);
    }

    String query(String name) {
        String value = request.getParameter(name);
        if (value == null) {
            throw new Refusal(400, "the query needs " + name);
        }
        return value;
    }

    /** A JSON object; no body counts as an empty one. */
    JsonNode body() throws IOException {
        byte[] bytes = request.getContentLengthLong() > Layouts.LONGEST_BYTES
                ? null
                : request.getInputStream().readNBytes(Layouts.LONGEST_BYTES + 1);
        if (bytes == null || bytes.length > Layouts.LONGEST_BYTES) {
            throw new Refusal(413, "the body is longer than " + Layouts.LONGEST_BYTES + " bytes");
        }
        try {
            JsonNode body = Json.MAPPER.readTree(bytes);
            return body.isMissingNode() ? Json.MAPPER.createObjectNode() : requireObject(body, "the body");
        } catch (JsonProcessingException e) {
            throw new Refusal(400, "the body is not JSON: " + e.getOriginalMessage());
        }
    }

    private static JsonNode requireObject(JsonNode value, String what) {
        if (!value.isObject()) {
            throw new Refusal(400, what + " must be a JSON object");
        }
        return value;
    }

    /** An object's fields as text, in their order. A missing object has none. */
    static Map<String, String> texts(JsonNode object) {
        Map<String, String> texts = new LinkedHashMap<>();
        if (!object.isMissingNode()) {
            requireObject(object, "the arguments")
                    .properties()
                    .forEach(field -> texts.put(field.getKey(), text(object, field.getKey())));
        }
        return texts;
    }

    static String text(JsonNode object, String field) {
        JsonNode value = object.path(field);
        if (!value.isValueNode() || value.isNull()) {
            throw new Refusal(400, field + " must be a text, a number, true or false");
        }
        return value.asText();
    }

    void send(String contentType, byte[] content) throws IOException {
        send(response, contentType, content);
    }

    static void send(HttpServletResponse response, String contentType, byte[] content) throws IOException {
        response.setContentType(contentType);
        response.setContentLength(content.length);
        response.getOutputStream().write(content);
    }

    static void sendJson(HttpServletResponse response, Object value) throws IOException {
        send(response, "application/json", (Json.write(value) + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
