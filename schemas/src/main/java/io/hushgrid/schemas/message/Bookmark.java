package io.hushgrid.schemas.message;

/**
 * A place in a partition.
 *
 * @param topic The topic's name, without any prefix.
 * @param partition The partition.
 * @param offset The offset of the next record to read.
 */
public record Bookmark(String topic, int partition, long offset) {}
