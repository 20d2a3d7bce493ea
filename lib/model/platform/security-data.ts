/** How pods prove who they are. `Text` is `string`, or an Input of one. */

/** One value of a Kubernetes Secret in the workload's namespace. */
export interface SecretKey<Text = string> {
  /** The Secret's name. */
  readonly secret: Text;
  /** The key in its data. */
  readonly key: string;
}

export interface KafkaSecurity<Text = string> {
  /** How clients log in. Default: no authentication, or the client certificate's. */
  readonly sasl?:
    | {
        readonly mechanism: "SCRAM-SHA-256" | "SCRAM-SHA-512" | "PLAIN";
        /** A Secret with the keys `username` and `password`. */
        readonly credentialsSecret: Text;
      }
    /** Amazon MSK, as the pod's workload identity. */
    | {
        readonly mechanism: "AWS_MSK_IAM";
        /** The cluster that the job's `awsPolicy` names. Default: any in the brokers' region. */
        readonly clusterArn?: Text;
      };
  /**
   * Whether connections are encrypted, and with which certificates. Default: true, with the authorities that Java
   * trusts.
   */
  readonly tls?:
    | boolean
    | {
        /** A Secret with the key `ca.crt`. Default: the authorities that Java trusts. */
        readonly caSecret?: Text;
        /** A Secret with the keys `tls.crt` and `tls.key`, the second in PKCS #8. Default: no client certificate. */
        readonly clientSecret?: Text;
      };
}

export interface Kerberos<Text = string> {
  /** Who the pods log in as, such as `"lake@EXAMPLE.COM"`. */
  readonly principal: Text;
  /** A Secret with the key `keytab`. */
  readonly keytabSecret: Text;
  /** A ConfigMap with the key `krb5.conf`. */
  readonly configMap: Text;
}
