package io.hushgrid.schemas;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Puts a value into an older version of its schema. Avro's own resolution would drop a newer field
 * in silence, so this drops one only when it holds its default.
 */
final class Downgrade {
  private Downgrade() {}

  /**
   * The value, in Avro's generic form, under the older schema.
   *
   * @throws IllegalArgumentException naming what the older schema cannot hold
   */
  static @Nullable Object to(Schema older, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    return switch (older.getType()) {
      case RECORD -> record(older, (GenericRecord) value);
      case UNION -> to(branch(older, value), value);
      case ARRAY ->
          ((List<?>) value).stream().map(item -> to(older.getElementType(), item)).toList();
      case ENUM -> {
        if (!older.hasEnumSymbol(value.toString())) {
          throw lacks(older.getName() + " " + value);
        }
        yield new GenericData.EnumSymbol(older, value.toString());
      }
      default -> value;
    };
  }

  private static GenericRecord record(Schema older, GenericRecord value) {
    GenericData data = GenericData.get();
    GenericRecord kept = new GenericData.Record(older);
    for (Schema.Field field : value.getSchema().getFields()) {
      Schema.Field old = older.getField(field.name());
      Object held = value.get(field.pos());
      if (old != null) {
        kept.put(old.pos(), to(old.schema(), held));
      } else if (!field.hasDefaultValue()
          || data.compare(held, data.getDefaultValue(field), field.schema()) != 0) {
        throw lacks(older.getName() + "." + field.name());
      }
    }
    return kept;
  }

  private static Schema branch(Schema union, Object value) {
    List<Schema> branches =
        union.getTypes().stream().filter(branch -> branch.getType() != Schema.Type.NULL).toList();
    if (!(value instanceof GenericRecord record)) {
      return branches.get(0);
    }
    String name = record.getSchema().getName();
    return branches.stream()
        .filter(branch -> branch.getName().equals(name))
        .findFirst()
        .orElseThrow(() -> lacks(name));
  }

  private static IllegalArgumentException lacks(String what) {
    return new IllegalArgumentException("the older schema cannot hold " + what);
  }
}
