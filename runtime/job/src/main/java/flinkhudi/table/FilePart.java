package flinkhudi.table;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** A range of bytes that is a Parquet file: a whole base file, or the content of a log block. */
final class FilePart implements InputFile {
  private final FileSystem storage;
  private final Path path;
  private final long start;
  private final long length;

  FilePart(FileSystem storage, Path path, long start, long length) {
    this.storage = storage;
    this.path = path;
    this.start = start;
    this.length = length;
  }

  @Override
  public long getLength() {
    return length;
  }

  @Override
  public SeekableInputStream newStream() throws IOException {
    FSDataInputStream in = storage.open(path);
    in.seek(start);
    return new DelegatingSeekableInputStream(in) {
      @Override
      public long getPos() throws IOException {
        return in.getPos() - start;
      }

      @Override
      public void seek(long position) throws IOException {
        in.seek(start + position);
      }
    };
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
