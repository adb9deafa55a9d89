package io.hushgrid.operator.service;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Bookmark;
import java.io.Reader;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Topics in memory, with Kafka's fencing, and faults on demand. */
public final class MemoryJournal implements Journal {
  private final Map<String, List<Envelope>> topics = new HashMap<>();
  private final List<Reason> rejected = new ArrayList<>();
  private Consumer<Envelope> onRound = record -> {};
  public final AtomicInteger requestsRead = new AtomicInteger();
  private int epoch;
  private int commitsLeft = -1;
  private boolean lastCommitLands;
  private volatile boolean down;
  private volatile boolean expired;
  private volatile Runnable onCatchUp = () -> {};

  public synchronized void append(Envelope record) {
    of(record.topic().name()).add(record);
    if (record.isRoundRecord()) {
      onRound.accept(record);
    }
    notifyAll();
  }

  public synchronized List<Envelope> records(Topic<?> topic) {
    return List.copyOf(of(topic.name()));
  }

  public synchronized List<Reason> rejected() {
    return List.copyOf(rejected);
  }

  synchronized void onRound(Consumer<Envelope> listener) {
    onRound = listener;
  }

  public void onCatchUp(Runnable action) {
    onCatchUp = action;
  }

  public void setDown(boolean isDown) {
    down = isDown;
  }

  public void setExpired(boolean isExpired) {
    expired = isExpired;
  }

  /** Lets so many commits through, and then fails one, before or after it has landed. */
  public synchronized void failAfter(int commits, boolean lands) {
    commitsLeft = commits;
    lastCommitLands = lands;
  }

  private List<Envelope> of(String topic) {
    return topics.computeIfAbsent(topic, unused -> new ArrayList<>());
  }

  private void requireUp() {
    if (down) {
      throw new Outage("the broker is down", null);
    }
  }

  @Override
  public synchronized Writer claim() {
    requireUp();
    int claimed = ++epoch;
    return new Writer() {
      @Override
      public void commit(String runId, List<Envelope> records) {
        commitAs(claimed, records);
      }

      @Override
      public void close() {}
    };
  }

  private synchronized void commitAs(int claimed, List<Envelope> records) {
    requireUp();
    if (claimed != epoch) {
      throw new Fenced(null);
    }
    boolean fails = commitsLeft-- == 0;
    if (!fails || lastCommitLands) {
      records.forEach(this::append);
    }
    if (fails) {
      throw new Outage("the commit got no answer", null);
    }
  }

  @Override
  public synchronized List<Bookmark> ends(Protocol protocol) {
    return Topic.ofRunUnder(protocol).stream()
        .map(topic -> new Bookmark(topic.name(), 0, of(topic.name()).size()))
        .toList();
  }

  @Override
  public boolean holds(Bookmark from) {
    return !expired;
  }

  @Override
  public int partitionsOf(Topic<?> topic) {
    return 1;
  }

  @Override
  public Reader read(List<Bookmark> from) {
    Map<String, Long> positions =
        from.stream().collect(Collectors.toMap(Bookmark::topic, Bookmark::offset));
    return new Reader() {
      @Override
      public boolean poll(Visitor visitor) {
        if (!down && visit(positions, visitor)) {
          return true;
        }
        LockSupport.parkNanos(5_000_000);
        return false;
      }

      @Override
      public void catchUp(Visitor visitor, BooleanSupplier done) {
        onCatchUp.run();
        requireUp();
        visit(positions, visitor);
      }

      @Override
      public void close() {}
    };
  }

  private boolean visit(Map<String, Long> positions, Visitor visitor) {
    boolean any = false;
    for (Map.Entry<String, Long> position : positions.entrySet()) {
      List<Envelope> news;
      synchronized (this) {
        List<Envelope> all = of(position.getKey());
        news =
            List.copyOf(
                all.subList(Math.min(all.size(), position.getValue().intValue()), all.size()));
      }
      for (Envelope record : news) {
        any = true;
        requestsRead.addAndGet(record.topic().equals(Topic.REQUESTS) ? 1 : 0);
        try {
          visitor.visit(record, position.setValue(position.getValue() + 1));
        } catch (Rejection rejection) {
          synchronized (this) {
            rejected.add(rejection.reason());
          }
        }
      }
    }
    return any;
  }
}
