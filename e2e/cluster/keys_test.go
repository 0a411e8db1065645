package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"

	"github.com/canonet/canonet/e2e/harness"
)

// newCertificate makes a certificate for loopback that is its own authority.
// It returns the flags that make our commands, and nats-server, show and require it.
func newCertificate(r *rig) (ours, server []string) {
	public, private, err := ed25519.GenerateKey(nil)
	must(r, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	must(r, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	must(r, err)
	cert := harness.WriteFile(r, "cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})))
	key := harness.WriteFile(r, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})))
	return []string{"--tls-ca", cert, "--tls-cert", cert, "--tls-key", key},
		[]string{"--tlsverify", "--tlscacert", cert, "--tlscert", cert, "--tlskey", key}
}

// newOperator makes a NATS operator with an account and a user. It returns a
// server's configuration file, and the flags that give the user's credentials.
func newOperator(r *rig) (config string, creds []string) {
	newKey := func(create func() (nkeys.KeyPair, error)) (nkeys.KeyPair, string) {
		pair, err := create()
		must(r, err)
		public, err := pair.PublicKey()
		must(r, err)
		return pair, public
	}
	sign := func(claims jwt.Claims, by nkeys.KeyPair) string {
		signed, err := claims.Encode(by)
		must(r, err)
		return signed
	}
	operator, operatorID := newKey(nkeys.CreateOperator)
	_, systemID := newKey(nkeys.CreateAccount)
	account, accountID := newKey(nkeys.CreateAccount)
	user, userID := newKey(nkeys.CreateUser)

	claims := jwt.NewAccountClaims(accountID)
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: -1, Streams: -1, Consumer: -1}
	config = fmt.Sprintf("operator: %q\nsystem_account: %s\nresolver: MEMORY\nresolver_preload: {%[2]s: %q, %s: %q}\n",
		sign(jwt.NewOperatorClaims(operatorID), operator), systemID, sign(jwt.NewAccountClaims(systemID), operator), accountID, sign(claims, operator))
	seed, err := user.Seed()
	must(r, err)
	file, err := jwt.FormatUserConfig(sign(jwt.NewUserClaims(userID), account), seed)
	must(r, err)
	return harness.WriteFile(r, "nats.conf", config), []string{"--nats-creds", harness.WriteFile(r, "user.creds", string(file))}
}
