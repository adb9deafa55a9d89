package io.hushgrid.schemas;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.function.Supplier;

/**
 * Lists the records of a union whose interface cannot be sealed, since they are in other packages.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface AvroUnion {
  /** An enum with a constant for each record, which supplies its class. */
  Class<? extends Supplier<Class<?>>> value();
}
