-- Base 32 and message authentication codes.
SELECT to_base32(s), string(from_base32(to_base32(s))) AS back FROM VALUES (''), ('f'), ('fo'), ('foo'), ('foob'), ('fooba'), ('foobär'), (NULL) AS t(s);
SELECT s, hex(from_base32(s)) FROM VALUES ('MZXW6'), ('mzxw6==='), ('MZ XW-6'), ('MY======MY======'), ('!1'), ('M'), ('7'), ('MZXW6YTB7'), ('77'), ('MZ'), ('MZX'), ('MZXW6Y'), ('MZXW6YT'), ('M=ZXW6'), ('MéZ') AS t(s);
SELECT hex(hmac('key', 'message')), hex(hmac(repeat('k', 200), '', 'SHA-512')) AS long_key;
SELECT a, hex(hmac(repeat('k', 100), 'text', a)) h FROM VALUES ('SHA-224'), ('SHA-256'), ('SHA-384'), ('SHA-512'), ('SHA-1'), ('MD5'), (NULL) AS t(a);
SELECT hex(hmac('key', 'text', 'sha-1')) h;
SELECT hex(hmac('key', 'text', 'SHA256')) h;
SELECT hmac('key', 'text', 'CRC');
SELECT hex(hmac('', 'text')) h;
SELECT hmac(1, 2);
