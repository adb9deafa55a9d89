/**
 * One whole run with every role in this process, under throw-away keys. The roles share nothing but
 * the records that a transport carries, through Kafka or in memory.
 */
@NullMarked
package io.hushgrid.local.run;

import org.jspecify.annotations.NullMarked;
