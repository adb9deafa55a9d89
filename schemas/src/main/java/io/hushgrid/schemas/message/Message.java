package io.hushgrid.schemas.message;

/** The value of a record on one of the topics of a run. */
public interface Message {
  /** The run that this record belongs to. */
  String runId();
}
