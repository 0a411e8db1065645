package embedded

import (
	"encoding/base64"
	"fmt"
	"os"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

// holders admits the clients that hold the key in a credentials file. The file's
// JWT is ignored, as the embedded server has no operator who could vouch for it.
type holders struct{ key nkeys.KeyPair }

func holdersOf(path string) (server.Authentication, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	key, err := nkeys.ParseDecoratedUserNKey(data)
	if err != nil {
		return nil, fmt.Errorf("%s is not a NATS credentials file: %w", path, err)
	}
	return holders{key}, nil
}

// Check verifies the client's signature of the nonce that the server sent it.
func (h holders) Check(c server.ClientAuthentication) bool {
	signature, err := base64.RawURLEncoding.DecodeString(c.GetOpts().Sig)
	return err == nil && len(c.GetNonce()) > 0 && h.key.Verify(c.GetNonce(), signature) == nil
}
