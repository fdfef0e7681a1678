SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.callbacks (
    job bigint NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at double precision NOT NULL
);
CREATE TABLE public.counters (
    name text NOT NULL,
    value double precision NOT NULL
);
CREATE TABLE public.jobs (
    serial bigint NOT NULL,
    id text NOT NULL,
    tenant text NOT NULL,
    idempotency_key text,
    name text,
    labels json NOT NULL,
    objectives json NOT NULL,
    time_limit double precision NOT NULL,
    callback_url text,
    status text NOT NULL,
    outcome text,
    warnings json NOT NULL,
    error json,
    runs_total integer DEFAULT 0 NOT NULL,
    runs_done integer DEFAULT 0 NOT NULL,
    solutions integer DEFAULT 0 NOT NULL,
    log_size integer DEFAULT 0 NOT NULL,
    created_at double precision NOT NULL,
    started_at double precision,
    cancelled_at double precision,
    finished_at double precision
);
CREATE SEQUENCE public.jobs_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.jobs_serial_seq OWNED BY public.jobs.serial;
CREATE TABLE public.keys (
    id text NOT NULL,
    tenant text NOT NULL,
    digest text NOT NULL,
    created_at double precision NOT NULL,
    revoked_at double precision
);
CREATE TABLE public.labels (
    job bigint NOT NULL,
    "position" integer NOT NULL,
    pair text NOT NULL
);
CREATE TABLE public.logs (
    job bigint NOT NULL,
    end_offset integer NOT NULL,
    text text NOT NULL
);
CREATE TABLE public.requests (
    job bigint NOT NULL,
    body bytea NOT NULL,
    design bytea
);
CREATE TABLE public.runs (
    job bigint NOT NULL,
    "position" integer NOT NULL,
    scenario text,
    alpha double precision NOT NULL,
    alpha_by_row json NOT NULL,
    status text NOT NULL,
    priority integer NOT NULL,
    attempt integer DEFAULT 0 NOT NULL,
    crashes integer DEFAULT 0 NOT NULL,
    last_number integer DEFAULT 0 NOT NULL,
    lease_until double precision,
    outcome text,
    ideal json,
    anti_ideal json,
    diagnosis json,
    warnings json,
    solves integer,
    seconds double precision
);
CREATE TABLE public.solutions (
    job bigint NOT NULL,
    run integer NOT NULL,
    number integer NOT NULL,
    slot text NOT NULL,
    stands boolean NOT NULL,
    summary json NOT NULL,
    tables bytea NOT NULL
);
ALTER TABLE ONLY public.jobs ALTER COLUMN serial SET DEFAULT nextval('public.jobs_serial_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.counters VALUES ('jobs completed infeasible', 1);
INSERT INTO public.counters VALUES ('runs infeasible', 1);
INSERT INTO public.counters VALUES ('jobs completed optimal', 4);
INSERT INTO public.counters VALUES ('bucket 0.1', 4);
INSERT INTO public.counters VALUES ('runs optimal', 4);
INSERT INTO public.counters VALUES ('jobs cancelled feasible', 1);
INSERT INTO public.counters VALUES ('bucket 0.3', 2);
INSERT INTO public.counters VALUES ('runs feasible', 1);
INSERT INTO public.counters VALUES ('seconds', 0.761);
INSERT INTO public.jobs VALUES (5, '7b99152cb0f64de69cb5fe9a9898ce37', 'default', 'nightly', NULL, '{}', '[{"metric": "m0", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m1", "sense": "max", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 2, 383, 1798106386.85777, 1798106387.328202, NULL, 1798106387.409187);
INSERT INTO public.jobs VALUES (1, '98181812e4b74314afed6e6bfda54cd1', 'default', NULL, 'Two-stage network with direct shipment', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 1, 180, 1798106386.724809, 1798106387.013159, NULL, 1798106387.138508);
INSERT INTO public.jobs VALUES (3, 'abd7ddd19db944ae889a8c49ab44198e', 'default', NULL, 'Iron ore with flexible supply, two phases', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 2, 252, 1798106386.797005, 1798106387.153149, NULL, 1798106387.242008);
INSERT INTO public.jobs VALUES (6, 'f93eedeefdd64db9904f7116474d220a', 'default', NULL, NULL, '{}', '[{"metric": "miss", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'cancelled', 'feasible', '[]', NULL, 1, 1, 1, 176, 1798106387.424593, 1798106387.435012, 1798106387.564863, 1798106387.694855);
INSERT INTO public.jobs VALUES (2, '33d20ea4b414468eae804072bf4add73', 'default', NULL, 'Steel supply network, every trade-off', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}, {"metric": "time", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 6, 670, 1798106386.770785, 1798106387.034242, NULL, 1798106387.322914);
INSERT INTO public.jobs VALUES (4, '61897b4cbb2943c58d10213a3726b2ed', 'default', NULL, NULL, '{"company": "1000"}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'infeasible', '[]', NULL, 1, 1, 0, 233, 1798106386.823822, 1798106387.246715, NULL, 1798106387.361501);
INSERT INTO public.jobs VALUES (7, '26d9d7ed5e7d4bd09b4f57043eb015da', 'default', NULL, 'running', '{}', '[{"metric": "m0", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m1", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m2", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m3", "sense": "max", "weight": 1.0, "slack": 0.0}]', 4, NULL, 'running', NULL, '[]', NULL, 1, 0, 3, 866, 1798106387.923075, 1798106387.932975, NULL, NULL);
INSERT INTO public.jobs VALUES (8, '1aa0c0d063d24eba96c4805044e7db38', 'default', NULL, 'Two-stage network with direct shipment', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'queued', NULL, '[]', NULL, 1, 0, 0, 0, 1798106388.120936, NULL, NULL, NULL);
INSERT INTO public.keys VALUES ('00000000', 'default', '7c452f58e91f8f69e111f322c4d94a28026033e7db7f98926168e76e9edcb94c', 1798106388.176026, NULL);
INSERT INTO public.labels VALUES (4, 0, 'company:1000');
INSERT INTO public.logs VALUES (1, 180, '[run 0] Read the request in 0.025 s
[run 0] Started with cbc at alpha 0.5
[run 0] Built 28 columns and 14 rows in 0.019 s
[run 0] Solve 1: least cost: optimal at 500350 in 0.019 s
');
INSERT INTO public.logs VALUES (2, 241, '[run 0] Read the request in 0.022 s
[run 0] Started with cbc at alpha 0.6
[run 0] Built 48 columns and 66 rows in 0.017 s
[run 0] Solve 1: least cost: optimal at 1374853987 in 0.015 s
[run 0] Solve 2: least time: optimal at 7.125 in 0.014 s
');
INSERT INTO public.logs VALUES (3, 252, '[run 0] Read the request in 0.013 s
[run 0] Started with cbc at alpha 0.5
[run 0] Built 18 columns and 10 rows in 0.011 s
[run 0] Solve 1: least cost: optimal at 5271 in 0.007 s
[run 0] Solve 2: least negated sum of levels: optimal at -2.87 in 0.004 s
');
INSERT INTO public.logs VALUES (2, 608, '[run 0] Solve 3: least time: optimal at 4.125 in 0.022 s
[run 0] Solve 4: least cost: optimal at 9069236827 in 0.027 s
[run 0] Solve 5: least cost: optimal at 2323606558 in 0.015 s
[run 0] Solve 6: least cost: optimal at 3563182781 in 0.017 s
[run 0] Solve 7: least cost: optimal at 4598370492 in 0.015 s
[run 0] Solve 8: least cost: optimal at 5837946715 in 0.009 s
');
INSERT INTO public.logs VALUES (2, 670, '[run 0] Solve 9: least cost: optimal at 9069236827 in 0.015 s
');
INSERT INTO public.logs VALUES (4, 233, '[run 0] Read the request in 0.023 s
[run 0] Started with cbc at alpha 0.5
[run 0] Built 5 columns and 4 rows in 0.015 s
[run 0] Solve 1: least cost: infeasible in 0.014 s
[run 0] Solve 2: least needs lowered: optimal at 0 in 0.003 s
');
INSERT INTO public.logs VALUES (5, 383, '[run 0] Read the request in 0.008 s
[run 0] Started with cbc at alpha 0.5
[run 0] Built 9 columns and 1 rows in 0.004 s
[run 0] Solve 1: least m0: optimal at -23 in 0.010 s
[run 0] Solve 2: least m1: optimal at -7 in 0.007 s
[run 0] Solve 3: least m1: optimal at -8 in 0.005 s
[run 0] Solve 4: least m0: optimal at -21 in 0.004 s
[run 0] Solve 5: least m0: optimal at -21 in 0.005 s
');
INSERT INTO public.logs VALUES (6, 121, '[run 0] Read the request in 0.007 s
[run 0] Started with cbc at alpha 0.5
[run 0] Built 62 columns and 6 rows in 0.003 s
');
INSERT INTO public.logs VALUES (6, 176, '[run 0] Solve 1: least miss: feasible at 42 in 0.221 s
');
INSERT INTO public.logs VALUES (7, 866, '[run 0] Read the request in 0.009 s
[run 0] Started with cbc at alpha 0.5
[run 0] Built 60 columns and 1 rows in 0.006 s
[run 0] Solve 1: least m1: optimal at -290519 in 0.010 s
[run 0] Solve 2: least m0: optimal at -149902 in 0.006 s
[run 0] Solve 3: least m0: optimal at -157594 in 0.024 s
[run 0] Solve 4: least m2: optimal at -192962 in 0.007 s
[run 0] Solve 5: least m3: optimal at -190482 in 0.005 s
[run 0] Solve 6: least m1: optimal at -122746 in 0.010 s
[run 0] Solve 7: least m2: optimal at -112596 in 0.005 s
[run 0] Solve 8: least m2: optimal at -234285 in 0.009 s
[run 0] Solve 9: least m0: optimal at -150739 in 0.010 s
[run 0] Solve 10: least m3: optimal at -114282 in 0.013 s
[run 0] Solve 11: least m1: optimal at -246820 in 0.011 s
[run 0] Solve 12: least m3: optimal at -188238 in 0.005 s
[run 0] Solve 13: least m3: optimal at -244863 in 0.013 s
');
INSERT INTO public.requests VALUES (1, '\x78019555d16ea33010fc95c8cf5b89c5107af98ebe9da2930bbed46ab0397094ab22febdbb2507d8d024f76aaf67676697e122acaab5d88997b37beabc3ae88dd5feecdaf7cdd9f8b74d655a5dfa4df7669a5a5b2f4034ad7b3dea5aec2ec27f34fcf4fa80ee3ae37527763f2fc25474d11c95f54f4817a56a5469fc87d86196240988dfe6afae7e95aef3542ee9848e21c3640ff4f4a8ffdd14f00c3ff63d0480690898ae03ca340199c580396ca198002bddb898e10a1ee609d031a48844f0648d0f0986a43105cc00b7719b88f792366e13c082db30ed799b1c0af2216a230173aa9fda94a7cebb5ab764f968d97896ae9c49d11368776a9aa3b90e8e47188c6e4e832d459083b2a092b5cd2b259b0ff279cf0d2a5d2b5b0d8b717d35d2e2edf873a23df9da0e5e0ea61e5731fc54957f5325832ade34ee4e4b78d5e65a7330365057e9ce1babbc717c3eadc35c0b2f21a65f363f88b0700332c8d700b8f0110a0829c8ff018819d0d4620693d89041309ab90f39fb80218bbb203191619379c6a397773178ae7322940980911d03c8d2cf6fd5c8e54cee62c4621883567c29e6068f580c8f76f8a04643a6dc7c70325800d26c86a47c1c2696835b8a13420a15dd65132be22da1045c43b9e10b07c17cc89ca2947043bc459a6ec02c34110c695ab5e6064cac09299939d629cf7ae659ead62b63f98f7611adb2efc61e28404afa47b68e7e7e7dff0947365dea', NULL);
INSERT INTO public.requests VALUES (2, '\x7801c5975d6fda301486ff0af2b58bf2491beea64993a66937dbddaaaa72893bbc264e9698ae0cf1dff71e3705430c0d15d52a9154f1471ebfef39f6c98a69514a3665df8d94c5a85dd475b11c6969fe54cd031fc947d92c47a611b9bca8eeef19677553dd15b264d31533cb9a46769dd166472bd9b2e9f58ab5ca50ebe746683495e2e9f6f74268a3cc924dd3c0feadf9a6dbb745db2a71a863e0f4fc38577a50c72fe2af7898b7c6f3fee8f9fdc1fa86b35c9642e73bcca52a8a8b1f1f684533516015d1553780335988d6a8995d46380e4910354397eb34e5e9254f333e496e1c5c3bd7a7afce5cc981b96267ae88a7133b5774438c85d09daa55a37e2abdd53597a0d1c2a88a1e6ec1cb2a27f54db3983de0dd0badccedac6a0d40a338e05116f038c22f0b30fdbd7a92f9ad511408d7118f79c2533c2e95763c0b61dabe8f612724adf744b246a8620f2cc60b00c4138025c3c128987a604e840d00b3fe1c932c24c9521ee30efb7a928dd1845fc293f1bb08e7f2f98403560cbc04772cfc34bcc1f26d52f495986b25a5a71b71610687c22ca1cb159444d4ec336ee43b10793d87239fc343117d69112629f826443aa1ff90f23d48ebb24545d31bd36328a3c7e7108be6210210970e761f31a2507cc1ec419ec56b37187d5e237b3baf91cb51e891f12555decd6b17d1eb756ae5a3cb25a9f93fbc76197d5ec7d66bbac0351b9807bce6c9db7d7e394c4f4e69daf8adb9369b39ce945eb650283e87631f90d6342ca507127a148c026c3811d2a5433cb0711f42f4115a6c90ef9c7747085d8f7da9421aee08e9b3f810e059347409bd1ad27e8dfc808608c5c8772c1fb179b0863bb5da2bc1e84de8ec123992d1861360fff1ed3a2171da8084a0bd8cb149b657a57aab9b53483d826650913043c20c3d9be30691c73dc8b3c9e9baee95f38a10b7727a0eec4e4e12b4c77936315d4e9f98a0dc8ae9817c16d39e873dc8a362a28267d5dd2f3933eab1abbc4b6950e9a3a6b66534ed009b27b672a63a7da167b2314269fac8593151d473c1a6c17882e9d07b5ee5ce7793ac5b55541a65b96ef1858541289bea0a777c8c602c95c7ad91354d80937fbdfe07187532ea', NULL);
INSERT INTO public.requests VALUES (3, '\x78018d525d6e824010be0a9967dab050b57003cfd018b2c2b44ebbecd265ac1ac2ddbba34691b6a98fbbdfef245f0f563708052cbdb391f318ed8837d1abc13dad0d46ddb66dcd218e78e7a276a33bec2086d6bb803550f4c08756d41603c17f04ec28a0402b5e7aa03a600d597c5002110bf7f26ef4befcdc6acbc407285492c5c0cea0d7b60a3c950cf1d8219d38c87be2902f6e1cd26458c55063a36d7dea736960ccb1d1357da1246d8c8bff15575936256437847c2e6146dbf3e9ced31bd9f1b935764c5633b9d3f7b9c3d6129795eb188a5c22ee124ab99150cdef564aeb91327dfea914f3ffcbaaa7bb9593b6e92f77fe913969abf2613548ff0a3d6bb2b29b1eb409cb8422799c05ac41deb830bbcb34c330cbe372c3556efd8e15d31796a3a1cd926418be01607dffa1', NULL);
INSERT INTO public.requests VALUES (4, '\x78015d8d410e82301045eff2d72c4adcf52a8698021333b19dd6768812d2bb5b40376ee7cd7f6f43ca71f4146037e89a081642fa8af9810e6549c93315d8eb86c2bad3c042a84387998293f98f79df66cfc589b2aeb0bdd93fbd93af2366beb3fc2cbba3288b538ee7f1982fc27a9b6251d84b1d6adb73603d438134f3d40407ef10dcbb55cec848be3d6d0d85e4a4d5d11b6350eb0704664cb0', NULL);
INSERT INTO public.requests VALUES (5, '\x78017d92cd6e83301084df65cf1cc26f52ab7d9228aa0cb58a5bb091b15222e477ef6c2021512b9f06fb3333bb5ecf34385b77aa273193bf0c8a0475da28e928a1b3745a028e248e33e90fb06987fd6f6df8bbd646ba0b85e4c6d208cb222c8fb022c2ca08ab226c1f6187bfec945063cde89dd4c63fdcc58fd29fadc779af5c8ffd996f4794094d2989f4059a91c82139095e15240a480958412b281fdeafeb03340f098dca8c3c86d73758bb16c6e52ea0865e79a79b87fc9e67f1949dc20ed99c826816447306a299217a4d668660ae0eb955b80fb1e721fe679ae1284cd906a62c9b29afd00e1fe16e2030cd4238a11d5b7fa9c6ebf3fa8a962ed0deb5fa5bafbd9caeef68a35cc6135d6ea0b57879f797aa865177d6bc6fe3c15f835dc644b2eb28845f9bbad7d8', NULL);
INSERT INTO public.requests VALUES (6, '\x78017d98ed6ae3481045df45bfb3e0fe906c35ec930cc392c91ad66c6c0fb6779821e4ddf79edbd6448650bf24aba5dbd5f7545577f2367cbf9cbfbdee8f437b1b6ebfbeef8736bc1e4efbe7cbf034fc78be1c9e35781dda97b7e1f0b7c67e6ef4fcdfc389fb6f87d3f3e5d7f0feb48ca5602c07632518abc1d8188c4dc1d83618db05637330964263226752644d8abc49913929722745f6a4c89f141994228772e4508e1cca9143397228470ee5c8a11c3994238772e4508e1c2a91432572a8440e95c8a112395422874ae450891c2a91432572a8460ed5c8a11a395423876ae4508d1caa91433572a8460ed5c0a1f3e6a31fffb7ba3fa7d5f3d5fd39af9eafeecf65f57c757faeabe7abfbf3b87aaefbaf4fc3cbf974bd5d9e0fa7db6aff7801e06d7f39ead91bbb49abf969f899869637bae6a18d49d732b45dd5b50e6dabcb38b4c4f034b469d675abdf45d79d3e677cd66ba3ae6ac26dc7557a931f4830fb8914fd408ac9334a739c7857a22373a9ed35c4d5e15a210875b3feae3a57dbf2445daa8dc8a8237922359fb62512359a969053536919193590b6f347d2ed371276986a02fe5af5deb64caddaee23aae3bb010833225dcba9141bfaaabab66501aab096589aaaa915df48d62b5195b4440caa88b6c538657f0f4f99dea75456b7ea21095b50d9da76e828335bb6fb524ebeb91bacec6a7f684dcaac96de9f86ebfe74e5c4f0a7a05efeb9eae1661c7f9f075ea8c707d65eac62dab100d0e0a522aa9e569f6325f1e09bc29979ef8e05f318be7b67d4c40feb8c55da47db649052f442b43ff67cd15ed8b901bb220eecc99f2f50a03d1a9c16e7ac8276f1132917872c653b03ee99cfc1dd87a49c16dc5ea7f681fbe7529e0c48ca8e10ded5e0a53cfb46caa3df917231797cf0139499cbc49d03529e7c43cc0624e54c84109ff91ce29e02e2ae2d884f38a89e75ff4acac8007ce71b097b2ab598366b72b58d0e5cd7cf81e779059c1efb089c98f46d37e4eebd02ea916956ec5538954450345b42070d8b5ac82c6040cefb10ef350c1757b52427635db840dc4b82b83f628d7c2c553b0eef8e10de6629dd9d8b59ba3d62e93a93e06d3ce64d9094b7d353678136fa73297b4acadb0ba2bed103b7938df2ae060714bca1beb7c4477d279703509c12f788a96ff730ed8c6de65deadb3902edb4d09ef91adace4768bb959a36de50df1606b75355bbcc3d6bb018dc8acff5adebe7b84bae1ff5cdaef9807b5c70bb101489d72a2d9c27207e6ba14b7d7b5cd1ccbcaf609ccbb8c77bae7023d32aab192aac82d53a15f79ca6c2bd147867bc86b7d39d0aef2fc3c55922653fa19f132905ee8aa09d6f99937efebbc00b141e807b59b84734d4b70386b7b72578bb95b99f9b2ac24e0109bbf100dcc800eef4a7a3f76a96f2ce854ec44e0129efcc57ca9daf425e80bb5b01bc776d09f73e2ee14e5ec2fd46c24603f0fe44c274766df31db8ae9f03cfe3e6033827a107e0d31df8d2d03d0b11c91fc5e3feae70b0022e444e2c5c154ac64f22311dcc63d194b7fb000d9d37a1ed6dc8b4792049bbfa00db08286fef229477efe2d2758541db4425eb2667d84c4075f75724ec4ca3bafb810426ce1509173707845da808b350777374286fb7219db8fb766bda7e59ca4e35d3366429db3eeabbdfa0cc90f76fbc717d639ef76f8207f74ca67afff613fc650aeadb294b7d5b10dc4e31da3966ebf4d671ebfa39eecd76859bb3ed236ee3d0349a4e6b354f05e4cd4d92f65be1b83c148de756303e822816c255246c2cae6e7f076eefb2e076fb356f279634dda201eea5017c721092f5740077273570d730b5e20295723f8ac1c54f14ac8381b80f889477f57288d7a0a5dcbf9272cf8a2566eabb1f598819403eaff115c44d01e26e32d477261e13777ac0050f20deb701940d51cabede7314de6e8ef0764ac1bbd34577e1dde962b12b0e5d0f49d7fd5cefba9febfa39ef920a67f5e3fe7639bc5c3ffecf733c5caf6bfa9cfcb4601ffcfab1805f8a96ac52b0fcea175a0abffa858ce357bfe8af04ff7238ef5f39419e5f7fec2ffee7d3e1b8ffebf5703cdcb4e2cde6fdfd7f188babff', NULL);
INSERT INTO public.requests VALUES (7, '\x78017d98dd6e1b371484df65af7db1fc2717ed931441203b42bcad7e0c49751d187ef7cecc911c1b48ce95364b2e8767f871c8f8757a3a1def77dbfdb4bc4e971f4fdb699976eb61bb394d77d3f3e6b46ed0789e96bf5ea7f51bda5e66bcff673df0f97e3d6c4e3fa6b7bb5b5b70daa2d3969cb6ecb415a7ad3a6dcd69eb4edb70da826b8ce74cf0ac099e37c1332778ee04cf9ee0f9133c8382e750f41c8a9e43d173287a0e45cfa1e839143d87a2e750f41c8a9e43c97328790e25cfa1e439943c8792e750f21c4a9e43c97328790e65cfa1ec39943d87b2e750f61cca9e43d973287b0e65cfa1ec39543c878ae750f11c2a9e43c573a8780e15cfa1e239543c87ca2f1cfa72373d1c0fe7cb69b31e2e1f4eb4ffb6ebf7c70b92fdb23dedf1fe9567dc52eea697302d61e0374e4bc24f9a16fe2b4f4bc64f4163c56fc52f3bb7ebbf3b7ed97b4c4bc30f8e05750f1c8cfd91f64be02f86534784f8123822027b89331f38267f39a6268241298d785d3a7e91a4d79961547e8a805c023f4118ea53e49efd729a7ccf21f529c7e48bdb3c11489a28b2c7a6819c510f44ca125802e243aa480a9b0e52c16a4102d8a8d8edd685a3467e739d29f6ab1ab035ed5b6cc325b0486c39c96077992e76920d865da3a2b041163a86bd70fd0483ca7a4e954500679b22d0b54180e9f50d86e5e4419f7d0cd2ae0f74806e82202b03b4e0a3b7bbe9bc3d9c7901fae34fe0707a3c63dd437e0338fbede5b43ee0dfb76bd09ebbec133031ce2c1c331a2972da2a3471be98530e5d45533ab11fa6d5835604f36aa95e116a2d719530b38a01f184a9a59c4505ab2e6a264c6d0c410399acaf09544d5dd0b1f879d0224235462191c42a092738d0e2a0104ef325a7aa9128d5b28087d4a85d55d0e2daf819212b71163dd02aaa97a0a5aa9e50ca0286b0f5ded49166173da9a6ac9e542a52227575686390bbdcd84ef27acdd4247ba9266d3f1615341302d84394b7d01a73e1ac0961ea5a5a1c304ba92a8b24a6d63902614ca5735cf2d84ae2c448646e996e90c924af4865b5b1c8e5082a8c64869a284638d3ac72c867ee85c62399b1c09dc322879792553a31ed71666904f55a2f51edc948a489c190a68b43de91582cad3e83daa8514043ad872e86a0d6631b6fef37f03df3fd139635cb47cc60545b073983a940bef5aa5aa03e1a0d8078adf215dab575b6423a7671c3159c1548141e43bc730183010a91600430e45ab00e2a534e2be99a24957555ab422c7b492c938187098b4689c907a5deac5931f86035bae2beb860286e0c72d914a54cbf3217b5c352d8c80270cd5b466e24806442406f5957d3149985b1557590a5911d8866b21188a66d6fa289edad7616d6334d6032f6d1c523c4529f6f68c24d2e9af21119c04788956ab900b191abc0212de6b7a119052cd47256a012cd3e1a85c9e6184d9fa934be6361519b9f6476ac27dfb2304b1992d9f3e0f7247380523ea2b094340323d3b882d650fae06007245a26066919da9f0473246d031cd1d87eaa9c719aa2f627031560ce1fc0e4dde23398ad699d21000f3017d45aba9e205f9b9616f2a5da664025ec4558bacc6199bd10003a9ad50add566696ce7377742d24d3322b2188656a55dc42240ead13b11cc697d2b2a8486219b1e73816a44251f0312fd19736124b2ca9a8e1ea29d68965084620c482452bb98c2a9771d972e4a8c432ca445299ebcc05c17f2c963c6bdf914a24bfba422ac02674109573543642ab8066be25284d11c4c40c41e3124bc8aa03c5aae52cd52c408465cd8c2b6289c5d3b82c2c370a333173979ab0ccf29b8959b061d8016a3d281d8865b35d6447b9d68d60a6ced2c865090633c410ea9c18b92c558b472e2b18c75b71395b8eb2b4a8be76b81ba210cb380dd917a5219f8433c58c048139040ac16cb3f63fc144870f5cf25afb89cb54074785b7510f90477012332e629ef904f1a2ad28576f5cb6a4c522970007dd58e5d0290cd93e6423b94cd56e75d000f0744179793dbb2183eb8018864ec79e600728955913438d355b30426a643bd2a155e2fb395e878524c4865e92cbdcad205484c348c9492d3b7305a6ce007289b35dedd002cda49d608628c30966994d80a874ad13c18c450a8ccbebe149305138dd2098d950119821b146dd258d56888da0082397b8ffb0195aa32aeb7490e350c75b6239702de223b480eded208fb854f12db47ad25d4927b9eed7a4b2e2fac5768212e5acb0ac76298058a896bc0425690f282ed3e0ce2096b85751977139ecfc21962918ac5cb1d9f2146aa1d999ce254b028158e200d305016a3d6a1d9497a1e320ff825be8f1feefedc3657dbefed9cdee9eb895eace79bba2ee372ffac3dbcf561efdbf6f65fefebe95bbe053abdd791f8ff833dffb9f05b74fe775773c7cfdf9bf287cf574b4ff4d4d9bdd0e139acec7ddf3f6a4afd6fdf6eb6eddaf17948c96c366cfbbf5e9dfc3613d7c9fdefe07db0b2c8b', NULL);
INSERT INTO public.requests VALUES (8, '\x780195555d8fe2300cfc2b28cf5ea96efac1f23beeed845068039b039a5e1bc4ae10ff7d6dcad126ed0227de12773c333693b3a8d4418b85f875b26fad535b3dabb43bd966373b19f7312b4da30b376b3f4c7dd0951320eac6aef7fa201667e1be6afef4f601ddb5c6e9562c7e9f8529e9a2deabcabd215d14aa5685715f62814914452036e65397abc2b68eca259dd03124182d813eddeb7f3739cce17d79010f30f601e36940194720931030850cf21eb0d4b50d194ee0611a011d438c48048f95713e419f34c680096016b609788f69631601e6dc86690fdba490930f411b0998527ddfa638b6ce1e744396df2dbb9fc51367525c08b43dd6f5dedc06c723f44637a4c19622c84e9957c9da869592cd07395f7283521f5455768b71fbea4e8bb7e3ef91f6e4ba1dbc1c4c3dac62f8be2afda14a7a55bc69dc9d96f0a6cd36666b2a4f5da95b672ae58ce5f37e1d865a780931bedafc22c2c80d48209d02e0c2572820c420ff07206440530b19f4627d06de68863ea4ec03fa2c9e828444ba4de619dfbd7c8ac1731d12a14c000cece840c67efea8468e67f2142314c318b4e263310f78846278b4dd1fea6e489f9b2f4e0673409a4d9794afc3847230a33821245fd15336a122de124ac0299407be70100c87cc294a09d7c55ba0e901cc4813c190a6496b1ec0849a909299639df2ecc23c0bdd38652a7ed1cea251d5ce545b0a9082dec8c6d2e34745f49a366eb569ecf5adfc63d774ff3e47fec53a59e789c4446d7499e96cbd29559a14257bb0d3ba5ed1dccd9612c935477db97c03282575a5', '\x7801ab562ace2c492d56b28a8e562ac849cc2bd13554d229292a4dd5c92bcdc989d581891a29e9a425e614238453520bf2c18ab1090355a398915c5a5c929f9b5a8461385c02a70e6364a36275947213933332f3c02e06f2d272f2cbd11caf047119d040980fe0024a70eb809e84c9c27d4dac2c92c958f402dd0b3639b61600057e74b4');
INSERT INTO public.runs VALUES (1, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 1, NULL, 'optimal', NULL, NULL, NULL, '[]', 1, 0.076);
INSERT INTO public.runs VALUES (3, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 2, NULL, 'optimal', NULL, NULL, NULL, '[]', 2, 0.057);
INSERT INTO public.runs VALUES (2, 0, NULL, 0.6, '{}', 'ended', 1, 1, 0, 6, NULL, 'optimal', '{"cost": 1374853987.167, "time": 4.125}', '{"cost": 9069236826.552, "time": 7.125}', NULL, '[]', 9, 0.257);
INSERT INTO public.runs VALUES (4, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 0, NULL, 'infeasible', NULL, NULL, '{"message": "No plan meets every requirement at \u03b1 = 0.5. Raise the maximum of the limit on \"cost\" by 29, from 1 to 30.", "relaxations": [{"pointer": "/limits/0/max", "period": null, "direction": "raise", "by": 29.0, "message": "Raise the maximum of the limit on \"cost\" by 29, from 1 to 30."}], "alternatives": []}', '[]', 2, 0.079);
INSERT INTO public.runs VALUES (5, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 2, NULL, 'optimal', '{"m0": 23.0, "m1": 8.0}', '{"m0": 21.0, "m1": 7.0}', NULL, '[]', 5, 0.057);
INSERT INTO public.runs VALUES (6, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 1, NULL, 'feasible', NULL, NULL, NULL, '[]', 1, 0.235);
INSERT INTO public.runs VALUES (7, 0, NULL, 0.5, '{}', 'running', 1, 1, 0, 3, 1798106398.050901, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (8, 0, NULL, 0.5, '{}', 'queued', 1, 0, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.solutions VALUES (1, 0, 1, 'plan', true, '{"metrics": {"cost": 500350.0, "co2": 0.0, "time": 0.0, "shortage": 0.0}, "ranges": {"cost": [386860.0, 521170.0, 521170.0, 593020.0]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801bd56db929b300cfd958c9ee9864b2e1d7ea5bbd3f182133c35d8f5a59936c3bf57c240a0cd3609bbd3370bc73ad2918e943358e1b885fccbb93b410e5ab2c67d4a208286d51cf2c64b1981d2bc81dc19cfe9ec84422bdcb8ca287facb4779027f1268e9fe208bc1352fc62e177f1d37e937edeee934d1681c48fce97a363a99ae3e4431bfd11487a35900393f69f91fc1d4588f67ef8926bf5160fff0dfe7af6b7cb70a50a09d5e5fef40b6f9daab959d809efe77f0c6019071f184076b5056f156169002f111ca43a054d2a238e02a5365165c9ad134d2f2d085d4a14d5ea222a6d54e90b1464687acd8d50e5607df72870e17e925c439f18754283a437e25dfccef1c6aad080782fe47e0679193c1f0b99cdb28c1fc35cc8ec768639a7f6669ed46f4ba8ed676fa866da622359afb5146fcd7731b6c4ddfd32858809a1e452fcc0f69a63ccbae4611804e9c4d325d2d58b96148a60744b5579d8edbc26934533ba25e21f769b4c3909ac57ca3876ec28418a90dc825b3b98863b6f1a9237de29ef2477bd8103d7e0b37053b3a212cdf0e8d570f6ad54271c056728944569e39e1cab9bc5c92e7086cb9bde24bbb40fabdfefd92edb22a96d84af537c8c072768bdd3c9f60193d5990ca1be6a2330eeeeaf8156a271dc6009d698cdabe4f5baf3bbced605d3aca0698289cec64ccd1d3aa0aa51b8119c90940af2ac5b43a2169802b88aaf06072b7558914d8e57cfc3607b06685fdadf641fe803');
INSERT INTO public.solutions VALUES (2, 0, 1, 'plan', true, '{"metrics": {"cost": 1374853987.167, "co2": 0.0, "time": 7.125, "shortage": 0.0}, "ranges": {"cost": [1006484877.52, 1307463339.446, 1422990164.11, 1762477567.592], "time": [4.5, 6.5, 8.0, 9.5]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801c554cb4ec33010fc973d87c8715e6d6e080909212e1c410899c424569d38f84145abfe3b9ba44d5ba9487d48f4e6f5d89eddf1ec2ec108cb0d64afcb7e05193c68d680070dab39648d93d203d5f20632ab1defd656288c06c4565ab9b26a9d852c8a26499c463e4d0921a107ce0a29166cf7b8c4c8ba627c58aaa6dcd958796316cfce18c1ceca83f8e442f2bb4a34d7e27e640b36ab8c3df3132e2fbe1652debcdc5e49fa9efdfee95fd9df3cf8946a3e7481d2a214e8ef4d1f14dc5874c3e062d88a53abcec6804d91cf30db56abc2e5d805435fb45c0b556ca22fc71a34fe0f64210d621a443e89c8344a3dd06a0e19e97c7f046f2fcb79bc014d8330213ea55312276b5ebac2ca8d6b5b290e8e0031167064757b13201aab4396824bf18d9aecf36cd53c99ea6f21bb81861fb335d2c96f1f142be8c5aa94b6acecabc0aa50969c1bb30935b74e379d8d1053ce4a6ed781b14ae3b501a9598ef36573e94373362bd41c2db7845c19b4d01224ebf1204ca3491c4e27a91f24e9ca439c228c0b2bbae93c1e449cc6b86dd6f97587fa90e1cbefad16986647befa05a7c7fc28');
INSERT INTO public.solutions VALUES (3, 0, 1, 'first', true, '{"metrics": {"cost": 5271.0, "co2": 0.0, "time": 0.0, "shortage": 0.0}, "ranges": {}, "gap": 0.0, "levels": {"objective": 1.0, "rows": [{"pointer": "/problem/supplies/0", "level": 0.5}, {"pointer": "/problem/supplies/1", "level": 0.5}]}, "warnings": []}', '\x7801ad55db6edb300cfd15834f1be02d8eb36cab7f652d0a35566362ba7812b5ac0bfcefa364c5718616488dbc89a27d0e2f87d4113c92f4d0fc38a61334a0d1c84f6b28c1082da13141a9126c2f0d34e4828c6742cbd6e8a1ced9b0effa40d0acabef9fab1202a1c2bf62fe95628b423be1296bf6b38ba1bca4af97d1dfd537a0576a61f6d56dc897e57e23f2cda2c22f257f28e159d9c3283feb708f2cabb3005be9094dd6115f73676271b43deba877b60d3b96de28c65e3ab4edc9fa158461d9bd4cc274f6c0e728b64bb288fa0a591c820564dfd65108896b7335d7c2c4eaedc4f5e56aaed8e40579dd7d9db8b603b7ce87be57f8c6f240eec2b9930bda54bdb613cea8b15ed7a28e6b21379f036fa5c2dfac94ff43cf931f49b29cae53d7ace1975167c1be1b70bdd94ca54e728d4b3ad5931163f7de8d38eb5d9d7ad75947629f2ac015e14aeea4f727d3490acec4b1649f0da42465c39375fcdbe8d162d7f163915d4f4e8a9fad3df0081f61673d0fe5119448fe6d1d6b34947c5ff3351f08e3e3124f3e8712ad640a0679ec1d7244e95dea2d1a928ef35f719c4f4aead5497aab6aa5c59fc769d039938b0da025310eff99e229e1c05977bc025279156ae420813a59300aeaa00bfb5c4433e1bf14828afb2ce27b283e603b333fc2f030fc03b3456d80');
INSERT INTO public.solutions VALUES (3, 0, 2, 'second', true, '{"metrics": {"cost": 5336.0, "co2": 0.0, "time": 0.0, "shortage": 0.0}, "ranges": {}, "gap": 0.0, "levels": {"objective": 0.87, "rows": [{"pointer": "/problem/supplies/0", "level": 1.0}, {"pointer": "/problem/supplies/1", "level": 1.0}]}, "warnings": []}', '\x7801ad55db6edb300cfd15834f2be02d4ebcaea87f652d0a355663a2ba7812d5ac0bfcefa3642776860e4885bc89a27d0e2f87d4013c92f4d0fc3ca41334a0d1c8af6b28c1082da13141a9126c2f0d34e4828c6742cbd6e8a1ced9b0ebfa40d0acabfa5b55422054f8472cbf526c51684f78ca9adde26228cfe93779f4f77757a0572a33fbea3ae479b95f89bcce2a7c2ef963092fcaee47f959873b6459cd026ca52734938ef89a3b138ba3edaca3ded9366c597aa3187be9d0b647eb57108665f77e12a6b37b3e47b19d9345d40fc8e2106490ddada31012577d31576662752a7de2fa7e31576c72465ef73f4e79dd0edc3a1ffa5ee17f96077217e64e66b4a9fa6827cca8b15e97a28e6b616a3e07de4a856fac947f439f263f924c72ba4c5d8b869f473d09f6d380eb3aedd159ae7149a77a3262ecdea71117bddba4de75d691d8a50a7045b8925be9fdd174928233712cd96703294993e1c93afe6df468b1edf8b1985ccf4e8ad7d6ee79840fb0b59e87f2004a24ff6d5db3788692ef377ccd07c2f8b8c4939f4289563205833cf50e39a2f42ef5160d49c7f9af38ce6725f5ea28bd55b5d2e2f7d369d03993b30da025310eff99e22961cf5977bc025279156ae420813a59300aeaa00bfb524433e1bf17828a8749c40f507cc17661dec0f038fc058d1f6d79');
INSERT INTO public.solutions VALUES (2, 0, 2, 'payoff 1', true, '{"metrics": {"cost": 9069236826.551, "co2": 0.0, "time": 4.125, "shortage": 0.0}, "ranges": {"cost": [8736842493.581, 8928282797.306, 9062880025.406, 9548941989.912], "time": [3.0, 4.0, 4.5, 5.0]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801c5544d4fc3300cfd2f3e972a4dd376eb0d212121c4852308a1d086355ad6947c30b16aff1db7dd57a51db621b15b1c3b79f6f3b35bb0d2090bf96bdb9f208707c36b08a0e60b0179ed950a4037a286dc192fbab3931aadc1e32aa3fdac6abc839c842400efa4922b7e18a3d072bedcfda6743d3bb858073be8676fade45702bfab647d2dec47bee2f3caba0b99676c9226190b69460889ffd8848554eae6e5f64a5de8d1ef9ffe15fd2d804fa597c31468236712f50da39e94c23a94c7206bd853b4d09dae0147a39863ce8dd1a52f701686e9688491badc5a5f9ed738093f90c7344a68c442c2c894650118bd843c62dd249c0cdf7374197c44b3284e4948e99424e9163e5d230fd6378d92e385302242eeca39b1d69136d9062ceeb04aa1e437323446db737b36d4515ac9c17ed98bebecbf8f73d6535669e3f8acaf02ab425a0a61edd634c2795377d2429ff64e09b731acd3069f0d9e052f70fd6c1f7d18c1e7a55ea20c5b28b44541b5a078ef9f92744ae37442d33049a275807e8a6e3c38d96dec5d200b239ae0b5dde4d705f526c79fdf1b2331cd0e7cfd0bc630042c');
INSERT INTO public.solutions VALUES (2, 0, 3, 'point [2323606558.1004753, 6.25]', true, '{"metrics": {"cost": 2323606558.1, "co2": 0.0, "time": 6.25, "shortage": 0.0}, "ranges": {"cost": [1998145856.183, 2191058698.64, 2325655926.74, 2779565750.837], "time": [4.0, 5.5, 7.0, 8.5]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801c5554d4f834010fd2f7346024ba1969b313131c68b478d312bacb0e996c5fdb0b184ffee2c50fa610fb64dec6d87d99d376fe6cdd080e68669485f9aee0429dc2b5a8107155d30482b2b8407b26615a44659e6ce864bb47a8f2995b445595b036944c29884133f9804b3c9d4036bb8e02bba7d5da0656c3e0616b22ab63eb4de98c593d59ad393f208fce04cf0db925797c27ea02b3a2fb539b1092199865112f884cc823839b30e0b2ec4d5f3cd85bad0a1df3dfe2bfaab071f422efb81908a171ca5be1e899c6983c2e8050d9be22ca45334e07c6473ccb65632b7190e443f2235535ce66bebd3d20a67e0fbf7b828b98434702330e2ee68e1007a579c015d512efe0ebe2f930e3c9cb6c85fdbba16fce04ee0238db339bab58335db617874f8832c22472267827f61e177696c5a7634d4fe72db746b60b251ebd1b10fd208bb5e9452195a742c9015563d635aaf4dc58c5595d32afaa4358299c1d0462a7cd67b1634c37db67ef4ae189de77289ba6e20931a75da80a09d9f4404774712c7d77ed87ae825e8c483e1ee5f305e4b7c12e3573d24e7ee7426c5b06fb5e298a3436e7f00d1511e42');
INSERT INTO public.solutions VALUES (2, 0, 4, 'point [3563182781.430476, 5.5]', true, '{"metrics": {"cost": 3563182781.43, "co2": 0.0, "time": 5.5, "shortage": 0.0}, "ranges": {"cost": [3142370062.334, 3462418927.696, 3597016155.796, 4050925979.893], "time": [3.5, 5.0, 6.0, 7.5]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801c5554b6f83300cfe2f3e33c4b30f6ed3a449d3b4cb8e9ba629830ca206c2f258b522fefb1c28d076bdb495d65b8c137ffeeccfa601c5345590bc36dd09127890a402072a5252482ac3b903a2a615245a1a6acf9a09b47a8f2ea43079511b0d4918f871e047ae1779cb68ee80d18cb30dd9bdced1d2261b037351e53b1f5a67cce2d928c5c8597978ae7721f85dc1aa6b613f920d59154a9fd9043f98fbe1cc738360e9c5b30beb5032ce6f5e6eafd4850efdfee95fd1df1cf8e462dd0f84902c6728f5612432aa340aa317344cc529855534e07ca42bccb6962233290e443f2235954c6483f565488533f0f3775ca45843e2d9111871f7b47004bd2bce79e8873ae9d0fd598b0550a6ae393bba14d8c8e3629276ef60d1f6289e1cfe288bd092c82867df58f97d1a53cf4e863adc6e53bbb64c26b99e1cfb280dbfeb4521a42679c7025961d553aad4604aaa8dacac58d1278ce6546f0da585c467bda724292eb4e1d187a4649589350abb815428146a039c74fe309e85fe22982f7c370a5b07dd017af1a099fd1b8cf76237c68f6a9b9cbdd29904c3bed792618e16b9fd05657b1ec9');
INSERT INTO public.solutions VALUES (2, 0, 5, 'point [4598370492.070573, 5.25]', true, '{"metrics": {"cost": 4598370492.07, "co2": 0.0, "time": 5.25, "shortage": 0.0}, "ranges": {"cost": [4313099965.665, 4441708527.303, 4576305755.403, 5062367719.909], "time": [4.0, 5.0, 5.5, 6.5]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801c594cb4ec3301045ff65d621721ca769b343484808b1610942c824a6b1eac6c10f2a1ae5df99247d45eaa22d12dd79328e8fe7face3460a51316b2d7a65f41060f86571040c59702b2ca2b1580ae450599335e746b27354643c69546fb79597b0719094900de4925d7fc708fc2c8f962779ad2d5fce0431becd0cfde5ac9af04bf2b65752df6235ff34569dd85ca33369d24290b694a0889fff8084ba9d4cdcbed955ea1a7df3ffd2bfd2d804fa55743176823e712fd0da337298475688fc1d6b09768a93b5f83e152e1956ba30b9f632b0ccd510b2375b18dbe3cafb0117e208b6994d088858491194b03307a055994748d7032bd97e8227a44d3289e9090d21949265b7adaa20ad6d7b592e371309241eeaa39b1d49133d9061677ac4228f98d028d697b65cf461d55951c4c97bdb5ce3efbb866bd64a5368ecffb2ab02a942517d66e43239c3755672ccc69ef94709bc03a6df0b721b3e4390e9fed4f1f46f045a15768c206726dd14f0d28dee759329bc62961331a92b40d304d318b0b27bb71bddb978414fd047673bb6e4f1f723cf7bd36122fd9a1db5fe40602c8');
INSERT INTO public.solutions VALUES (2, 0, 6, 'point [5837946715.400574, 4.5]', true, '{"metrics": {"cost": 5837946715.4, "co2": 0.0, "time": 4.5, "shortage": 0.0}, "ranges": {"cost": [5457324171.815, 5713068756.359, 5847665984.459, 6333727948.965], "time": [3.5, 4.5, 4.5, 5.5]}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801c594df4f833010c7ff977b4652a080e3cd989818e38b8f1a632ad4d1ac6bb13f5cdcc2ffee01631bc91e364ddc5b8f2bfdf4befdde6dc00ac72d142f9b7e0505dc1ba62000c5961c0ae5a50c40375c41e18ce7ddda098dd19071b5d17e5e37de414142128077428a353bdc233172beda9d26b59a1f7c68831dfac95b2bd885e0b7b55097623fb0355bd4d6fd52794aafb334a7619c1342923f3ec2524879f57c73a157e8e9778fff4a7f0de043ead5d005da88b9407fc3e44d2a6e1dda63b035ec255aeaced760989078e5c6e8ca97d80a437334dc085d8dd1a7670a1be11b8a248ed238a221a16446f3008c5e4111a55d239c4cef25dad2b131cbc5e9f828cea32423611ccf489a8df8ac4519ac6f1a29a6f360a283d8957362ad136bd22d2ce9581597e20b159ad2f6d29e8d3a2a2b39182f7b6f9d7df671cd7ac96a6d1c9bf7556055284bc9ad1d43c39d37aa7316e6b47792bb6d609d36f8db9059b212a7cff8d3bbe16c51e915ba7003a5b668a80d48d6e7d3eb249fd12c8fd290b60166634ce2c2896e5cefb6d110ed04767bb76e4b1f323cf5ad3102afd881db1f576302e6');
INSERT INTO public.solutions VALUES (5, 0, 1, 'plan', true, '{"metrics": {"m0": 23.0, "m1": 7.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801ab562a4b2cca4c4cca492d56b28aae56ca4c51b252aa3050d2018ae794a62a5919ea19d4eac0c48d70881be31037c1216e8a43dc02553c564729a92835313b25bf3c4fc9aa5a29d700442239d8c818e43aa55c43347173a03050bc382311a835bea0283319ecbdd85a0000f5483d');
INSERT INTO public.solutions VALUES (5, 0, 2, 'payoff 1', true, '{"metrics": {"m0": 21.0, "m1": 8.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801ab562a4b2cca4c4cca492d56b28aae56ca4c51b252aa3050d2018ae794a62a5919ea19d4eac0c48d70881be31037c1216e8643dc02553c564729a92835313b25bf3c4fc9aa5a29d700442239d808ec3aa55c4334710ba0a36b75948a3312815ae30b8a3293c1de8bad05000127483d');
INSERT INTO public.solutions VALUES (6, 0, 1, 'plan', true, '{"metrics": {"miss": 42.0}, "ranges": {}, "gap": 1.0, "levels": null, "warnings": []}', '\x78017593c10ac2301044ff65cf41ba49d49a5f1191d4060cc6565aaa42c8bfdb1cc4f530d7c7666786d9647afa29fa2e8599dc3153ecc9d1bb21b5f2b40472bc698afa72065c03be057c07780bf801708646912346961879e23d12476e19d9d5485c23718d340caac2a0e406691814d0a01c16e5b060d5287a6ac5418d2285955c84f8e3e6d78516f38b30a4eb8393a26e0afed68faf815ca67b9cd7fbcef2d86d5d5014cd57bf4e9d1f53bcd43f302c29950f2b61e11c');
INSERT INTO public.solutions VALUES (7, 0, 1, 'plan', true, '{"metrics": {"m0": 157594.0, "m1": 122746.0, "m2": 112596.0, "m3": 114282.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x78017552db0a825010fc977d96f0ecd9f5727e25248e292469856205e2bf77ec0265cccb3ecc30333b30135d7ddff8b2ad0772db899a8a1cdd0d45016fc79a9cd9c473f4c115e039c00d32328214288263a0e00411e82b8bac2c032b8bbeb2285c50734156928270413d14f550d44351b8a270cd7ebf2a222afbda1fabf3ed446ea22e5eeed7868ca69acb321aeacc9a634e257971bce60c6bfee6ec1f279c71d005d3e1e043f6eed237fbe7648bf901524bc956');
INSERT INTO public.solutions VALUES (7, 0, 2, 'payoff 1', true, '{"metrics": {"m0": 149902.0, "m1": 290519.0, "m2": 192962.0, "m3": 190482.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x78017594d16ac2401045ff659e43d9999d5137bf5244620d3454ab446c85e0bf3769154ae4bcecc3bdecde3333bb3bc857d377cd76df9ea57e1da4db492dd724d5a8ef2fadd4fa926ed54357d033e80efa02f415e805744550a31d84aac4a404a54465d426a370a34659401db62483a83285670acf9491a92599c29d06e5d42b275c275ca7093ad5e1841b841b74af82a8822618841b841b33dc7525dbbe6d3e76c7ef4fa90739a469fdf79ed54b49363d6039e8ccb39242cb9f67334f8b95c57d5f7ef292af266f3cf4fcde8cd99b53dfbdfd7e1febdb0fe05d3735');
INSERT INTO public.solutions VALUES (7, 0, 3, 'payoff 2', true, '{"metrics": {"m0": 150739.0, "m1": 246820.0, "m2": 234285.0, "m3": 188238.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x78017594db8ac2401044ffa59fc332ddd3ad637e6511891ad8e06597881708febb511196c0799987534cbaaa2633835c9abe6bd6fbf624f5f720dd566ab925a946be3fb752eb57ba571faec00d7806eec067c0e7c00bf00570c5609440c9aa06cda0104a6e95ec1af64dc51ad935b26bd46da6e11977500ea7da9d66389d875372a7e44e769dcec32947508ea0e141b507fd25417663627759c9ba6f9bddf6f77a947a90437aaeff6eb3469ae7c5f3faca41279af9ac587a6b36d5b25b89b796279a9662b98cdaf8d1d34f33ce5efdf5dde6f5782cef0ff04236c3');
SELECT pg_catalog.setval('public.jobs_serial_seq', 8, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.callbacks
    ADD CONSTRAINT callbacks_pkey PRIMARY KEY (job);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_id_key UNIQUE (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_idempotency UNIQUE (tenant, idempotency_key);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (serial);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.labels
    ADD CONSTRAINT labels_pkey PRIMARY KEY (job, "position");
ALTER TABLE ONLY public.logs
    ADD CONSTRAINT logs_pkey PRIMARY KEY (job, end_offset);
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT requests_pkey PRIMARY KEY (job);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (job, "position");
ALTER TABLE ONLY public.solutions
    ADD CONSTRAINT solutions_pkey PRIMARY KEY (job, run, number);
CREATE INDEX ix_callbacks_due_at ON public.callbacks USING btree (due_at);
CREATE INDEX jobs_by_end ON public.jobs USING btree (finished_at);
CREATE INDEX jobs_by_status ON public.jobs USING btree (status, tenant);
CREATE INDEX jobs_by_tenant ON public.jobs USING btree (tenant, serial);
CREATE INDEX runs_in_line ON public.runs USING btree (status, priority, "position", job);
ALTER TABLE ONLY public.callbacks
    ADD CONSTRAINT callbacks_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(serial) ON DELETE CASCADE;
ALTER TABLE ONLY public.labels
    ADD CONSTRAINT labels_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(serial) ON DELETE CASCADE;
ALTER TABLE ONLY public.logs
    ADD CONSTRAINT logs_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(serial) ON DELETE CASCADE;
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT requests_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(serial) ON DELETE CASCADE;
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(serial) ON DELETE CASCADE;
ALTER TABLE ONLY public.solutions
    ADD CONSTRAINT solutions_job_fkey FOREIGN KEY (job) REFERENCES public.jobs(serial) ON DELETE CASCADE;
