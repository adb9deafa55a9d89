package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.hushgrid.result.ResultJson;
import io.hushgrid.series.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Checks that a run's {@code result.json}, which nobody signs, says what its transcript says. */
final class ResultFile {
  static final String NAME = "result.json";

  private static final long MOST_BYTES = 32 << 20;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private ResultFile() {}

  static AuditReport check(Path file, AuditReport report) throws IOException {
    if (!report.holds() || !Files.exists(file)) {
      return report;
    }
    try {
      Flaw.require(
          Files.isRegularFile(file) && Files.size(file) <= MOST_BYTES,
          "it is not a file of a result's size");
      compare(JSON.readTree(Files.readAllBytes(file)), ResultJson.of(requireNonNull(report.run())));
      return report.verifying(List.of(NAME + " says what the transcript says"));
    } catch (JsonProcessingException e) {
      return report.failing(NAME + ": it is not JSON: " + e.getOriginalMessage());
    } catch (Flaw flaw) {
      return report.failing(NAME + ": " + flaw.getMessage());
    }
  }

  private static void compare(JsonNode stated, JsonNode proven) {
    Set<String> fields = new LinkedHashSet<>();
    proven.fieldNames().forEachRemaining(fields::add);
    stated.fieldNames().forEachRemaining(fields::add);
    // Only the process that held every device could work this out, so no transcript has it.
    fields.remove(ResultJson.IDLE_BASELINE);
    for (String field : fields) {
      Flaw.require(stated.has(field), "it lacks %s", Wording.quote(field));
      Flaw.require(proven.has(field), "the transcript gives no %s", Wording.quote(field));
      Flaw.require(
          proven.get(field).equals(ResultFile::compareValues, stated.get(field)),
          "%s is not what the transcript gives%s",
          Wording.quote(field),
          proven.get(field).isValueNode() ? ", which is " + proven.get(field) : "");
    }
  }

  /** A tool that has laid the file out anew may write 2.0 as 2. */
  private static int compareValues(JsonNode one, JsonNode other) {
    if (one.isNumber() && other.isNumber()) {
      return one.doubleValue() == other.doubleValue() ? 0 : 1;
    }
    return one.equals(other) ? 0 : 1;
  }
}
