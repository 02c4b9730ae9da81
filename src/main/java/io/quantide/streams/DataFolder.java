package io.quantide.streams;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A folder that this process alone is using. The system frees it however the process ends. */
public final class DataFolder implements AutoCloseable {
  /** Closing a second channel to a lock file would release the first one's lock. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private DataFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Creates the folder if need be, and takes it. */
  public static DataFolder open(Path folder) {
    try {
      Path path = Files.createDirectories(folder).toRealPath();
      if (!HELD.add(path)) {
        throw inUse(path);
      }
      try {
        return new DataFolder(path, lock(path));
      } catch (IOException | RuntimeException e) {
        HELD.remove(path);
        throw e;
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  private static FileChannel lock(Path path) throws IOException {
    FileChannel channel = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw inUse(path);
    }
    return channel;
  }

  public Path path() {
    return path;
  }

  Optional<String> read(String note) {
    Path file = path.resolve(note);
    try {
      return Files.exists(file)
          ? Optional.of(Files.readString(file).strip()).filter(text -> !text.isEmpty())
          : Optional.empty();
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  void write(String note, String text) {
    try {
      Files.writeString(path.resolve(note), text + "\n");
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  private static IllegalStateException inUse(Path path) {
    return new IllegalStateException(
        "the data folder %s is in use by another instance; stop that, or pass another --data-dir"
            .formatted(path));
  }

  private static UncheckedIOException unwritable(Path folder, IOException e) {
    String why = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    if (e instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      why = "it is a file";
    }
    return new UncheckedIOException(
        "cannot write to the data folder %s (%s); pass another --data-dir"
            .formatted(folder, Objects.requireNonNullElse(why, "it cannot be created")),
        e);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(path);
    }
  }
}
