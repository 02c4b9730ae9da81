package io.quantide.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs units on several threads and hands their results over in the units' order, so the output is
 * the same for any number of threads. What waits for its turn is bounded.
 */
final class Scheduler {
  private static final long MOST_WAITING = 64 << 20;

  /** What results weigh when they hold nothing. */
  private static final int OVERHEAD = 500;

  private final Iterator<Unit> units;
  private final Output output;
  private final Map<Long, Results> waiting = new HashMap<>();
  private long waitingWeight;
  private long started;
  private long turn;
  private @Nullable Throwable failure;

  private record Job(long number, Unit unit) {}

  private Scheduler(Iterator<Unit> units, Output output) {
    this.units = units;
    this.output = output;
  }

  static void run(Iterator<Unit> units, int threads, Output output) throws InterruptedException {
    Scheduler scheduler = new Scheduler(units, output);
    List<Thread> helpers = new ArrayList<>();
    for (int i = 1; i < threads; i++) {
      Thread helper = new Thread(scheduler::work, "quantide-" + i);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    scheduler.work();
    for (Thread helper : helpers) {
      helper.join();
    }
    scheduler.rethrow();
  }

  private void work() {
    try {
      for (Job job = next(); job != null; job = next()) {
        long number = job.number();
        Results results = new Results(output, () -> await(() -> turn == number));
        job.unit().run(results);
        deliver(number, results);
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private synchronized @Nullable Job next() {
    await(() -> waitingWeight < MOST_WAITING);
    return units.hasNext() ? new Job(started++, units.next()) : null;
  }

  private synchronized void deliver(long number, Results results) {
    waiting.put(number, results);
    waitingWeight += OVERHEAD + results.weight();
    for (Results due = waiting.remove(turn); due != null; due = waiting.remove(++turn)) {
      waitingWeight -= OVERHEAD + due.weight();
      due.handOver();
    }
    notifyAll();
  }

  /** The unit whose turn it is never waits, so every wait ends. */
  private synchronized void await(BooleanSupplier condition) {
    try {
      while (failure == null && !condition.getAsBoolean()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Output.Stopped("interrupted", e);
    }
    if (failure != null) {
      throw new Output.Stopped("another thread failed", failure);
    }
  }

  private synchronized void fail(Throwable cause) {
    failure = failure != null ? failure : cause;
    notifyAll();
  }

  private synchronized void rethrow() {
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
