import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.local.LocalRecoverableWriter;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.filter.AbstractFilter;

/** Each fault happens once, when the folder of these classes has a file of its name, and deletes that file. */
public final class Faults {
  private static final String FOLDER = Faults.class.getProtectionDomain().getCodeSource().getLocation().getPath();

  private static void reach(String fault) throws IOException {
    if (new File(FOLDER, fault).delete()) {
      throw new IOException("the fault " + fault);
    }
  }

  /**
   * Hudi's coordinator has no other place to be held at than its log. It stalls once both tasks have reported, as on
   * slow storage, and again for a while after its commit.
   */
  private static final class Coordinator extends AbstractFilter {
    static final String LOGGER = "org.apache.hudi.sink.StreamWriteOperatorCoordinator";

    private volatile boolean lags;

    @Override
    public Result filter(LogEvent event) {
      String message = event.getMessage().getFormattedMessage();
      File half = new File(FOLDER, "half");
      File stalled = new File(FOLDER, "stalled");
      if (message.contains("[handle write metadata event") && !new File(FOLDER, "stall").renameTo(half)) {
        for (half.renameTo(stalled); stalled.exists();) {
          lags = true;
          LockSupport.parkNanos(20_000_000);
        }
      } else if (message.contains("[commits the instant") && lags) {
        lags = false;
        LockSupport.parkNanos(3_000_000_000L);
      }
      return Result.DENY;
    }
  }

  /** A function for the job's query. */
  public static final class Task extends ScalarFunction {
    public Integer eval(Integer id) throws IOException {
      reach("task");
      return id;
    }
  }

  /** A table's storage. */
  public static final class Table extends LocalFileSystem {
    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
      // Hudi would try again after an IOException.
      if (Thread.currentThread().getName().contains("_write") && new File(FOLDER, "start").delete()) {
        throw new IllegalStateException("the fault start");
      }
      return super.open(path, bufferSize);
    }

    @Override
    public FSDataOutputStream create(Path path, FsPermission permission, boolean overwrite, int bufferSize,
        short replication, long blockSize, Progressable progress) throws IOException {
      if (path.getName().matches("[\\d_]+\\.(delta)?commit(?!\\.(requested|inflight)).*")) {
        reach("commit");
      }
      return super.create(path, permission, overwrite, bufferSize, replication, blockSize, progress);
    }
  }

  /** The storage of checkpoints, and the first of these classes that Flink loads. */
  public static final class Checkpoints implements FileSystemFactory {
    static {
      Configurator.setLevel(Coordinator.LOGGER, Level.INFO);
      LoggerContext.getContext(false).getConfiguration().getLoggerConfig(Coordinator.LOGGER)
          .addFilter(new Coordinator());
    }

    @Override
    public String getScheme() {
      return "file";
    }

    @Override
    public FileSystem create(URI uri) {
      return new org.apache.flink.core.fs.local.LocalFileSystem() {
        @Override
        public LocalRecoverableWriter createRecoverableWriter() throws IOException {
          throw new UnsupportedOperationException("Flink then creates a plain file");
        }

        @Override
        public org.apache.flink.core.fs.FSDataOutputStream create(org.apache.flink.core.fs.Path path, WriteMode mode)
            throws IOException {
          if ("_metadata".equals(path.getName())) {
            reach("checkpoint");
          }
          return super.create(path, mode);
        }
      };
    }
  }
}
