package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Where a group's chain ended.
 *
 * @param group The group.
 * @param digest The digest of the record that closed it.
 */
public record GroupHead(int group, Bytes digest) {}
