package io.hushgrid.schemas.registry;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.KnownSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What one registry has told us, in memory and perhaps in a file. Losing the file loses only speed.
 */
final class IdCache {
  private static final Logger LOG = LoggerFactory.getLogger(IdCache.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int VERSION = 1;

  private final String url;
  private final Optional<Path> file;
  private final Map<String, Integer> written = new ConcurrentHashMap<>();
  private final Map<Integer, KnownSchema> schemas = new ConcurrentHashMap<>();

  IdCache(String url, Optional<Path> file) {
    this.url = url;
    this.file = file;
    file.filter(Files::exists).ifPresent(this::load);
  }

  Optional<Integer> idOf(String subject, KnownSchema schema) {
    return Optional.ofNullable(written.get(key(subject, schema)));
  }

  Optional<KnownSchema> schemaOf(int id) {
    return Optional.ofNullable(schemas.get(id));
  }

  int size() {
    return schemas.size();
  }

  /** Notes the id of one of our own schemas, and says whether that is news. */
  boolean put(String subject, KnownSchema schema, int id) {
    schemas.put(id, schema);
    return !Objects.equals(written.put(key(subject, schema), id), id);
  }

  /** Notes a schema that the registry holds, unless it is one that no reader of ours may use. */
  void put(RegistryApi.Entry entry) {
    try {
      Schema schema = new Schema.Parser().parse(entry.text());
      if (!holdsItself(schema, List.of())) {
        schemas.put(entry.id(), KnownSchema.of(schema));
      }
    } catch (AvroRuntimeException | NullPointerException e) {
      // Avro reports an undefined name with the latter.
      LOG.debug("Schema {} is not Avro", entry.id());
    }
  }

  /**
   * Under a recursive schema, a small record can nest deeply enough to overflow a reader's stack.
   */
  private static boolean holdsItself(Schema schema, List<String> within) {
    return switch (schema.getType()) {
      case RECORD -> {
        List<String> path =
            Stream.concat(within.stream(), Stream.of(schema.getFullName())).toList();
        yield within.contains(schema.getFullName())
            || schema.getFields().stream().anyMatch(field -> holdsItself(field.schema(), path));
      }
      case UNION -> schema.getTypes().stream().anyMatch(branch -> holdsItself(branch, within));
      case ARRAY -> holdsItself(schema.getElementType(), within);
      case MAP -> holdsItself(schema.getValueType(), within);
      default -> false;
    };
  }

  void save() {
    if (file.isEmpty()) {
      return;
    }
    ObjectNode root = JSON.createObjectNode().put("version", VERSION).put("registry", url);
    ObjectNode ids = root.putObject("ids");
    written.forEach(ids::put);
    ObjectNode texts = root.putObject("schemas");
    schemas.forEach((id, schema) -> texts.put(id.toString(), schema.schema().toString()));
    Path target = file.get().toAbsolutePath();
    try {
      Path directory = Files.createDirectories(requireNonNull(target.getParent()));
      Path partial = Files.createTempFile(directory, "schema-ids", ".partial");
      Files.writeString(partial, root.toString());
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.warn(
          "Cannot keep schema ids in {}, so the next start needs the registry: {}",
          target,
          e.toString());
    }
  }

  private void load(Path from) {
    try {
      JsonNode root = JSON.readTree(Files.readString(from));
      if (root.path("version").asInt() == VERSION && root.path("registry").asText().equals(url)) {
        root.path("schemas")
            .properties()
            .forEach(
                entry ->
                    put(
                        new RegistryApi.Entry(
                            Integer.parseInt(entry.getKey()), entry.getValue().asText())));
        root.path("ids")
            .properties()
            .forEach(entry -> written.put(entry.getKey(), entry.getValue().asInt()));
      }
    } catch (IOException | NumberFormatException e) {
      LOG.warn("Ignoring the damaged cache {}", from);
    }
  }

  private static String key(String subject, KnownSchema schema) {
    return subject + " " + schema.fingerprint().hex();
  }
}
