package io.hushgrid.schemas;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The name that a record, one of its components or an enum constant has in Avro, where Java calls
 * it something else. A Java name can then change while the schema, and all that is stored, stays.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface AvroName {
  /** The name in the schema. */
  String value();
}
