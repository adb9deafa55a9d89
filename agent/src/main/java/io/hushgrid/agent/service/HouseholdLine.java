package io.hushgrid.agent.service;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of NDJSON about one household.
 *
 * @param document Its devices; null if the line has nothing beside its id and its pool.
 */
record HouseholdLine(
    String id, @Nullable String pool, boolean removes, byte @Nullable [] document) {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();
  private static final Pattern LITERAL =
      Pattern.compile("true|false|-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?");

  /** Reads a line, and leaves its devices unchecked. */
  static HouseholdLine parse(byte[] line) {
    try {
      if (!(JSON.readTree(line) instanceof ObjectNode fields) || !fields.path("id").isTextual()) {
        throw new BadInputException("a line is one JSON object, with the household's id as a text");
      }
      String id = fields.remove("id").asText();
      JsonNode pool = fields.remove("pool");
      JsonNode remove = fields.remove("remove");
      if (pool != null && !pool.isTextual()) {
        throw new BadInputException("pool is the name of a pool, as a text");
      }
      if (remove != null && !(remove.booleanValue() && fields.isEmpty())) {
        throw new BadInputException(
            "a line that removes has its id and \"remove\": true, and no devices");
      }
      return new HouseholdLine(
          id,
          pool == null ? null : pool.asText(),
          remove != null,
          fields.isEmpty() ? null : JSON.writeValueAsBytes(fields));
    } catch (IOException | NumberFormatException e) {
      throw new BadInputException(
          "not JSON: "
              + (e instanceof JsonProcessingException json
                  ? json.getOriginalMessage()
                  : e.getMessage()),
          e);
    }
  }

  /**
   * Writes the line that would load this household again, whether its devices came as JSON or as
   * YAML.
   */
  void write(JsonGenerator out) throws IOException {
    Value root =
        document == null ? null : Document.read(TextSource.posted("the posted devices", document));
    out.writeStartObject();
    out.writeStringField("id", id);
    if (pool != null) {
      out.writeStringField("pool", pool);
    }
    if (root != null && root.isList()) {
      write("devices", root, out);
    } else if (root != null) {
      for (String key : root.keys()) {
        if (!key.equals("id")) {
          write(key, root.get(key), out);
        }
      }
    }
    out.writeEndObject();
  }

  private static void write(String key, Value value, JsonGenerator out) throws IOException {
    out.writeFieldName(key);
    write(value, key.equals("id"), out);
  }

  /**
   * A document's scalars have no type, so one that looks like a number is written as one, unless it
   * is a name.
   */
  private static void write(Value value, boolean isName, JsonGenerator out) throws IOException {
    if (value.isObject()) {
      out.writeStartObject();
      for (String key : value.keys()) {
        write(key, value.get(key), out);
      }
      out.writeEndObject();
    } else if (value.isList()) {
      out.writeStartArray();
      for (Value item : value.items()) {
        write(item, false, out);
      }
      out.writeEndArray();
    } else if (!value.isPresent()) {
      out.writeNull();
    } else if (!isName && LITERAL.matcher(value.text()).matches()) {
      out.writeRawValue(value.text());
    } else {
      out.writeString(value.text());
    }
  }
}
