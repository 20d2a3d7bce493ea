import java.io.File;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * Local folders with one fault, at the calls whose "verb path" matches {@code fault.at}. With {@code fault.gate} the
 * call creates that file and hangs, deaf to interrupts as a socket is, until the file is deleted. Without, it fails.
 */
public class FaultyFileSystem extends LocalFileSystem {
  private void reach(String verb, Path path) throws IOException {
    if (!(verb + " " + path).matches(getConf().get("fault.at"))) {
      return;
    }
    if (getConf().get("fault.gate") == null) {
      throw new IOException("the storage refuses to " + verb + " " + path.getName());
    }
    File gate = new File(getConf().get("fault.gate"));
    if (new File(gate + ".reached").createNewFile()) {
      gate.createNewFile();
    }
    while (gate.exists()) {
      Thread.interrupted();
      LockSupport.parkNanos(20_000_000);
    }
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    reach("open", path);
    return super.open(path, bufferSize);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    reach("list", path);
    return super.listStatus(path);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    reach("delete", path);
    return super.delete(path, recursive);
  }

  @Override
  public FSDataOutputStream create(Path path, FsPermission permission, boolean overwrite, int bufferSize,
      short replication, long blockSize, Progressable progress) throws IOException {
    reach("create", path);
    return super.create(path, permission, overwrite, bufferSize, replication, blockSize, progress);
  }
}
