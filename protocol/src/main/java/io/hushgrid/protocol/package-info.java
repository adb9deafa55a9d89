/**
 * What every role shares: signed records, the names of the rules that they can break, and the shape
 * of a role. Roles are plain state machines; Kafka and the services are shells around them.
 */
@NullMarked
package io.hushgrid.protocol;

import org.jspecify.annotations.NullMarked;
