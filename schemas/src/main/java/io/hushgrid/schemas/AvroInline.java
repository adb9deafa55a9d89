package io.hushgrid.schemas;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a record whose components stand among its holder's own fields in Avro. Java can then group
 * fields by meaning while the schema, and all that is stored, stays flat.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface AvroInline {}
