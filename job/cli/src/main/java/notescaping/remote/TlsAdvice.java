package notescaping.remote;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import notescaping.printable.Printable;
import org.apache.flink.shaded.netty4.io.netty.handler.ssl.NotSslRecordException;
import org.apache.flink.util.ExceptionUtils;

/** Explains a failed TLS handshake with Flink. Java's own message does not say which certificate it refused. */
final class TlsAdvice implements X509TrustManager {
    private static final int TIMEOUT_MILLIS = 5000;

    private Optional<X509Certificate> offered = Optional.empty();

    private TlsAdvice() {}

    /** Completes "Flink at ADDRESS". Empty if TLS is not the cause. */
    static Optional<String> on(FlinkAddress address, Throwable failure) {
        Optional<String> certificate = certificateAt(address)
                .map(found -> Printable.shortened(
                        found.getSubjectX500Principal() + ", issued by " + found.getIssuerX500Principal(), 300));
        if (!address.tls()) {
            return certificate.map(any -> " speaks TLS; give --flink with https://");
        }
        if (ExceptionUtils.findThrowable(failure, CertificateException.class).isPresent()) {
            return Optional.of(" has a certificate that is not trusted (" + certificate.orElse("unknown") + "): "
                    + RootCause.of(failure) + "; check -D security.ssl.rest.truststore and its truststore-password");
        }
        if (certificate.isPresent()) {
            return Optional.of(
                    " ended the connection (" + RootCause.of(failure) + "); if it asks for a client certificate, check"
                            + " -D security.ssl.rest.authentication-enabled and security.ssl.rest.keystore");
        }
        return ExceptionUtils.findThrowable(failure, SSLException.class)
                .map(cause -> cause instanceof NotSslRecordException
                        ? " does not speak TLS; give --flink with http://"
                        : " refused the TLS handshake (" + RootCause.of(failure)
                                + "); check that its security.ssl.algorithms suit its key");
    }

    /** Begins a handshake, and ends it as soon as the server has shown its certificate. */
    private static Optional<X509Certificate> certificateAt(FlinkAddress address) {
        TlsAdvice observer = new TlsAdvice();
        try (Socket plain = new Socket()) {
            plain.connect(new InetSocketAddress(address.host(), address.port()), TIMEOUT_MILLIS);
            plain.setSoTimeout(TIMEOUT_MILLIS);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[] {observer}, null);
            ((SSLSocket) context.getSocketFactory().createSocket(plain, address.host(), address.port(), true))
                    .startHandshake();
        } catch (IOException | GeneralSecurityException always) {
            return observer.offered;
        }
        return Optional.empty();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String algorithm) throws CertificateException {
        offered = Optional.of(chain[0]);
        throw new CertificateException("only looking");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String algorithm) throws CertificateException {
        throw new CertificateException("not a server");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
