package io.hushgrid.agent.flex;

/** A device describes nothing that can be planned. The message is for its owner alone. */
public final class UnusableDeviceException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final String deviceId;
  private final String field;
  private final String mend;

  /** Names the device and its field, and says how to put it right. */
  public UnusableDeviceException(String deviceId, String field, String mend) {
    super("device " + deviceId + ", " + field + ": " + mend);
    this.deviceId = deviceId;
    this.field = field;
    this.mend = mend;
  }

  /** The device's id within its agent. */
  public String deviceId() {
    return deviceId;
  }

  /** The field of the fleet file that is at fault. */
  public String field() {
    return field;
  }

  /** What is wrong, and how to put it right. */
  public String mend() {
    return mend;
  }
}
