import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.security.UserGroupInformation;

/** {@code HdfsProbe <principal> <keytab> <arguments>} logs in, and runs {@code hadoop fs <arguments>}. */
public final class HdfsProbe {
  private HdfsProbe() {}

  public static void main(String[] args) throws Exception {
    UserGroupInformation.loginUserFromKeytab(args[0], args[1]);
    System.exit(new FsShell(new HdfsConfiguration()).run(java.util.Arrays.copyOfRange(args, 2, args.length)));
  }
}
