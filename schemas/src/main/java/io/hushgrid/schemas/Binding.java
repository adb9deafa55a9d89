package io.hushgrid.schemas;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a Java type and Avro's generic form of a schema.
 *
 * <p>Avro's own generated classes are mutable and type a union as {@code Object}. Binding by name
 * lets messages be records and unions be sealed interfaces, and fails at load time when a schema
 * and its record disagree. {@link AvroName} frees a Java name from the schema's.
 */
record Binding(Function<Object, Object> toAvro, Function<Object, Object> fromAvro) {

  static Binding of(Schema schema, Type type) {
    return switch (schema.getType()) {
      case RECORD -> record(schema, (Class<?>) type);
      case UNION -> union(schema, type);
      case ARRAY -> array(schema.getElementType(), type);
      case ENUM -> enumeration(schema, (Class<?>) type);
      case BYTES -> new Binding(value -> ByteBuffer.wrap(((Bytes) value).shared()), Binding::bytes);
      case STRING ->
          type.equals(ZoneId.class)
              ? new Binding(Object::toString, value -> ZoneId.of(value.toString()))
              : new Binding(Object::toString, Object::toString);
      default -> scalar(type);
    };
  }

  private static Binding scalar(Type type) {
    if (type.equals(Instant.class)) {
      return new Binding(
          value -> ((Instant) value).toEpochMilli(), value -> Instant.ofEpochMilli((Long) value));
    }
    if (type.equals(Protocol.class)) {
      return new Binding(
          value -> ((Protocol) value).number(), value -> new Protocol((Integer) value));
    }
    if (type.equals(Duration.class)) {
      return new Binding(
          value -> ((Duration) value).toMillis(), value -> Duration.ofMillis((Long) value));
    }
    return new Binding(Function.identity(), Function.identity());
  }

  private static Bytes bytes(Object value) {
    ByteBuffer buffer = (ByteBuffer) value;
    // Avro reads each value into an array of its own, which is then this one's alone.
    if (buffer.hasArray()
        && buffer.arrayOffset() == 0
        && buffer.array().length == buffer.remaining()) {
      return Bytes.adopt(buffer.array());
    }
    byte[] array = new byte[buffer.remaining()];
    buffer.get(array);
    return Bytes.adopt(array);
  }

  private static Binding enumeration(Schema schema, Class<?> type) {
    Map<String, Object> constants = new HashMap<>();
    Map<Object, String> symbols = new HashMap<>();
    for (Object constant : type.getEnumConstants()) {
      String inJava = ((Enum<?>) constant).name();
      String symbol = avroName(reflect(() -> type.getField(inJava)), inJava);
      constants.put(symbol, constant);
      symbols.put(constant, symbol);
    }
    // An enum's default stands for the symbols of later versions, so no constant means it.
    Set<String> meant = new HashSet<>(schema.getEnumSymbols());
    meant.remove(schema.getEnumDefault());
    agree(constants.keySet(), meant, schema);
    return new Binding(
        value -> new GenericData.EnumSymbol(schema, requireNonNull(symbols.get(value))),
        value ->
            requireNonNull(
                constants.get(value.toString()),
                () -> "its " + schema.getName() + " is not one that this release knows"));
  }

  private static Binding array(Schema items, Type type) {
    if (type instanceof ParameterizedType list) {
      Binding item = of(items, list.getActualTypeArguments()[0]);
      return new Binding(
          value -> ((List<?>) value).stream().map(item.toAvro).toList(),
          value -> ((List<?>) value).stream().map(item.fromAvro).toList());
    }
    Class<?> component = ((Class<?>) type).getComponentType();
    Binding item = of(items, component);
    return new Binding(
        value ->
            IntStream.range(0, Array.getLength(value))
                .mapToObj(i -> item.toAvro.apply(Array.get(value, i)))
                .toList(),
        value -> {
          List<?> list = (List<?>) value;
          Object array = Array.newInstance(component, list.size());
          for (int i = 0; i < list.size(); i++) {
            Array.set(array, i, item.fromAvro.apply(list.get(i)));
          }
          return array;
        });
  }

  /** A nullable value, or a sealed interface whose records are the union's branches. */
  private static Binding union(Schema schema, Type type) {
    List<Schema> branches =
        schema.getTypes().stream().filter(branch -> branch.getType() != Schema.Type.NULL).toList();
    if (!(type instanceof Class<?> union && union.isInterface())) {
      return of(branches.get(0), type);
    }
    Map<String, Class<?>> records = new HashMap<>();
    AvroUnion listed = union.getAnnotation(AvroUnion.class);
    for (Class<?> permitted :
        listed == null
            ? union.getPermittedSubclasses()
            : Stream.of(listed.value().getEnumConstants())
                .map(Supplier::get)
                .toArray(Class<?>[]::new)) {
      records.put(avroName(permitted, permitted.getSimpleName()), permitted);
    }
    // Several schemas may share one sealed interface, each with some of its records.
    Set<String> named = branches.stream().map(Schema::getName).collect(Collectors.toSet());
    records.keySet().retainAll(named);
    agree(records.keySet(), named, schema);
    Map<String, Binding> byName = new HashMap<>();
    Map<Class<?>, Binding> byClass = new HashMap<>();
    for (Schema branch : branches) {
      Class<?> record = requireNonNull(records.get(branch.getName()));
      Binding binding = record(branch, record);
      byName.put(branch.getName(), binding);
      byClass.put(record, binding);
    }
    return new Binding(
        value -> {
          Binding branch = byClass.get(value.getClass());
          if (branch == null) {
            throw new IllegalArgumentException(
                "the schema cannot hold a " + value.getClass().getSimpleName());
          }
          return branch.toAvro.apply(value);
        },
        value ->
            requireNonNull(byName.get(((GenericRecord) value).getSchema().getName()))
                .fromAvro
                .apply(value));
  }

  private static Binding record(Schema schema, Class<?> type) {
    agree(
        fieldNames(type).sorted().toList(),
        schema.getFields().stream().map(Schema.Field::name).sorted().toList(),
        schema);
    Part whole = components(schema, type);
    return new Binding(
        value -> {
          GenericRecord generic = new GenericData.Record(schema);
          whole.write.accept(value, generic);
          return generic;
        },
        value -> requireNonNull(whole.read.apply((GenericRecord) value)));
  }

  /** Converts one field of a generic record, or the several that make up a Java record. */
  private record Part(
      BiConsumer<@Nullable Object, GenericRecord> write,
      Function<GenericRecord, @Nullable Object> read) {}

  private static Stream<String> fieldNames(Class<?> type) {
    return Stream.of(type.getRecordComponents())
        .flatMap(
            component ->
                component.getType().isAnnotationPresent(AvroInline.class)
                    ? fieldNames(component.getType())
                    : Stream.of(avroName(component, component.getName())));
  }

  private static Part components(Schema schema, Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    Part[] parts = Stream.of(components).map(one -> component(schema, one)).toArray(Part[]::new);
    Class<?>[] types = Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    Constructor<?> constructor = reflect(() -> type.getDeclaredConstructor(types));
    constructor.setAccessible(true);
    return new Part(
        (value, generic) -> {
          for (int i = 0; i < parts.length; i++) {
            RecordComponent component = components[i];
            parts[i].write.accept(reflect(() -> component.getAccessor().invoke(value)), generic);
          }
        },
        generic -> {
          @Nullable Object[] arguments = new Object[parts.length];
          for (int i = 0; i < parts.length; i++) {
            arguments[i] = parts[i].read.apply(generic);
          }
          return reflect(() -> constructor.newInstance(arguments));
        });
  }

  private static Part component(Schema schema, RecordComponent component) {
    component.getAccessor().setAccessible(true);
    if (component.getType().isAnnotationPresent(AvroInline.class)) {
      return components(schema, component.getType());
    }
    Schema.Field field = schema.getField(avroName(component, component.getName()));
    Binding binding = of(field.schema(), component.getGenericType());
    return new Part(
        (value, generic) ->
            generic.put(field.pos(), value == null ? null : binding.toAvro.apply(value)),
        generic -> {
          Object value = generic.get(field.pos());
          return value == null ? null : binding.fromAvro.apply(value);
        });
  }

  private static String avroName(AnnotatedElement element, String inJava) {
    AvroName stated = element.getAnnotation(AvroName.class);
    return stated == null ? inJava : stated.value();
  }

  private static void agree(Object inJava, Object inAvro, Schema schema) {
    if (!inJava.equals(inAvro)) {
      throw new IllegalStateException(
          schema.getName() + " has " + inAvro + " in Avro but " + inJava + " in Java");
    }
  }

  private static <T> T reflect(Reflection<T> call) {
    try {
      return call.get();
    } catch (ReflectiveOperationException e) {
      // A record's constructor refuses values that make no sense; pass its words on.
      throw new IllegalArgumentException(
          e.getCause() == null ? e.toString() : e.getCause().getMessage(), e);
    }
  }

  private interface Reflection<T> {
    T get() throws ReflectiveOperationException;
  }
}
