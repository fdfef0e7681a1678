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
    finished_at double precision,
    express_size integer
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
    seconds double precision,
    tenant text NOT NULL,
    since double precision NOT NULL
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
CREATE TABLE public.tenants (
    name text NOT NULL,
    weight double precision DEFAULT '1'::double precision NOT NULL,
    max_running integer,
    used double precision DEFAULT '0'::double precision NOT NULL,
    used_at double precision DEFAULT '0'::double precision NOT NULL,
    secret text,
    old_secret text,
    old_secret_until double precision
);
ALTER TABLE ONLY public.jobs ALTER COLUMN serial SET DEFAULT nextval('public.jobs_serial_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.counters VALUES ('jobs completed infeasible', 1);
INSERT INTO public.counters VALUES ('bucket 0.3', 3);
INSERT INTO public.counters VALUES ('runs infeasible', 1);
INSERT INTO public.counters VALUES ('wait bucket 1', 5);
INSERT INTO public.counters VALUES ('jobs completed optimal', 4);
INSERT INTO public.counters VALUES ('bucket 0.1', 1);
INSERT INTO public.counters VALUES ('runs optimal', 4);
INSERT INTO public.counters VALUES ('jobs cancelled feasible', 1);
INSERT INTO public.counters VALUES ('bucket 1', 2);
INSERT INTO public.counters VALUES ('runs feasible', 1);
INSERT INTO public.counters VALUES ('seconds', 1.604);
INSERT INTO public.counters VALUES ('requests GET /readyz 200', 7);
INSERT INTO public.counters VALUES ('requests POST /v1/jobs/<job_id>/cancel 200', 1);
INSERT INTO public.counters VALUES ('wait bucket 0.1', 2);
INSERT INTO public.counters VALUES ('wait seconds', 2.950711727142334);
INSERT INTO public.counters VALUES ('requests GET /v1/jobs/<job_id> 200', 10);
INSERT INTO public.counters VALUES ('requests GET /v1/jobs/<job_id>/log 200', 9);
INSERT INTO public.counters VALUES ('requests GET /v1/jobs/<job_id>/request 200', 5);
INSERT INTO public.counters VALUES ('requests GET /v1/jobs/<job_id>/result 200', 9);
INSERT INTO public.counters VALUES ('requests GET /v1/jobs/<job_id>/solutions/<solution_id> 200', 5);
INSERT INTO public.counters VALUES ('requests POST /v1/jobs 202', 7);
INSERT INTO public.jobs VALUES (4, 'b6bc035c5d384e9b822f6128286df3a0', 'default', NULL, NULL, '{"company": "1000"}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'infeasible', '[]', NULL, 1, 1, 0, 302, 1798128296.028247, 1798128296.732542, NULL, 1798128296.903527, NULL);
INSERT INTO public.jobs VALUES (1, '600706dc414340708e2129a6c793de45', 'default', NULL, 'Two-stage network with direct shipment', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 1, 245, 1798128295.759836, 1798128296.21885, NULL, 1798128296.476573, NULL);
INSERT INTO public.jobs VALUES (7, '3b0fd27c67f1495488c2137c9e90013e', 'default', NULL, 'running', '{}', '[{"metric": "m0", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m1", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m2", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m3", "sense": "max", "weight": 1.0, "slack": 0.0}]', 4, NULL, 'running', NULL, '[]', NULL, 1, 0, 3, 1757, 1798128297.73376, 1798128297.75028, NULL, NULL, 60);
INSERT INTO public.jobs VALUES (8, 'e347df3cc5b94eaab6d696ea4f47823c', 'default', NULL, 'Two-stage network with direct shipment', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'queued', NULL, '[]', NULL, 1, 0, 0, 0, 1798128298.046271, NULL, NULL, NULL, 28);
INSERT INTO public.jobs VALUES (2, '6fe0c3faf8354ff68c5ee2713c9d166e', 'default', NULL, 'Steel supply network, every trade-off', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}, {"metric": "time", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 6, 848, 1798128295.871164, 1798128296.312784, NULL, 1798128296.987653, NULL);
INSERT INTO public.jobs VALUES (5, '1b8fe6c9a50c49db953a2d6e1370d3f6', 'default', 'nightly', NULL, '{}', '[{"metric": "m0", "sense": "max", "weight": 1.0, "slack": 0.0}, {"metric": "m1", "sense": "max", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 2, 607, 1798128296.082969, 1798128296.91387, NULL, 1798128297.030075, NULL);
INSERT INTO public.jobs VALUES (3, '69046423b94d4c42b9fa8db8b91cab67', 'default', NULL, 'Iron ore with flexible supply, two phases', '{}', '[{"metric": "cost", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'completed', 'optimal', '[]', NULL, 1, 1, 2, 353, 1798128295.972551, 1798128296.490086, NULL, 1798128296.723076, NULL);
INSERT INTO public.jobs VALUES (6, '46052f8a5afe4871b1bcf7e6bac5e826', 'default', NULL, NULL, '{}', '[{"metric": "miss", "sense": "min", "weight": 1.0, "slack": 0.0}]', 600, NULL, 'cancelled', 'feasible', '[]', NULL, 1, 1, 1, 241, 1798128297.054165, 1798128297.069393, 1798128297.206423, 1798128297.420956, NULL);
INSERT INTO public.keys VALUES ('00000000', 'default', '7c452f58e91f8f69e111f322c4d94a28026033e7db7f98926168e76e9edcb94c', 1798128298.082119, NULL);
INSERT INTO public.labels VALUES (4, 0, 'company:1000');
INSERT INTO public.logs VALUES (1, 123, '[run 0] Read the request in 0.062 s
[run 0] Started with auto at alpha 0.5
[run 0] Built 28 columns and 14 rows in 0.047 s
');
INSERT INTO public.logs VALUES (1, 245, '[run 0] Solve 1: least cost: optimal at 500350 in 0.070 s (plan by branch and cut by cbc, bound by branch and cut by cbc)
');
INSERT INTO public.logs VALUES (2, 75, '[run 0] Read the request in 0.066 s
[run 0] Started with auto at alpha 0.6
');
INSERT INTO public.logs VALUES (2, 326, '[run 0] Built 48 columns and 66 rows in 0.053 s
[run 0] Solve 1: least cost: optimal at 1374853987 in 0.024 s (plan by exact tree, bound by exact tree)
[run 0] Solve 2: least time: optimal at 4.125 in 0.036 s (plan by exact tree, bound by exact tree)
');
INSERT INTO public.logs VALUES (3, 123, '[run 0] Read the request in 0.055 s
[run 0] Started with auto at alpha 0.5
[run 0] Built 18 columns and 10 rows in 0.037 s
');
INSERT INTO public.logs VALUES (2, 430, '[run 0] Solve 3: least cost: optimal at 2323606558 in 0.078 s (plan by exact tree, bound by exact tree)
');
INSERT INTO public.logs VALUES (3, 353, '[run 0] Solve 1: least cost: optimal at 5271 in 0.054 s (plan by linear program, bound by linear program)
[run 0] Solve 2: least negated sum of levels: optimal at -2.87 in 0.010 s (plan by linear program, bound by linear program)
');
INSERT INTO public.logs VALUES (2, 534, '[run 0] Solve 4: least cost: optimal at 3563182781 in 0.099 s (plan by exact tree, bound by exact tree)
');
INSERT INTO public.logs VALUES (4, 198, '[run 0] Read the request in 0.034 s
[run 0] Started with auto at alpha 0.5
[run 0] Built 5 columns and 4 rows in 0.026 s
[run 0] Solve 1: least cost: infeasible in 0.030 s (bound by linear program)
');
INSERT INTO public.logs VALUES (4, 302, '[run 0] Solve 2: least needs lowered: optimal at 0 in 0.015 s (plan by linear program, bound by bounds)
');
INSERT INTO public.logs VALUES (2, 742, '[run 0] Solve 5: least cost: optimal at 4598370492 in 0.045 s (plan by exact tree, bound by exact tree)
[run 0] Solve 6: least cost: optimal at 5837946715 in 0.059 s (plan by exact tree, bound by exact tree)
');
INSERT INTO public.logs VALUES (2, 848, '[run 0] Solve 7: least cost: optimal at 9069236827 in 0.045 s (plan by earlier plan, bound by exact tree)
');
INSERT INTO public.logs VALUES (5, 607, '[run 0] Read the request in 0.025 s
[run 0] Started with auto at alpha 0.5
[run 0] Built 9 columns and 1 rows in 0.006 s
[run 0] Solve 1: least m0: optimal at -23 in 0.007 s (plan by enumeration, bound by enumeration)
[run 0] Solve 2: least m1: optimal at -7 in 0.005 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 3: least m1: optimal at -8 in 0.006 s (plan by enumeration, bound by enumeration)
[run 0] Solve 4: least m0: optimal at -21 in 0.005 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 5: least m0: optimal at -21 in 0.004 s (plan by earlier plan, bound by enumeration)
');
INSERT INTO public.logs VALUES (6, 122, '[run 0] Read the request in 0.022 s
[run 0] Started with auto at alpha 0.5
[run 0] Built 62 columns and 6 rows in 0.006 s
');
INSERT INTO public.logs VALUES (6, 241, '[run 0] Solve 1: least miss: feasible at 48 in 0.294 s (plan by branch and cut by cbc, bound by branch and cut by cbc)
');
INSERT INTO public.logs VALUES (7, 834, '[run 0] Read the request in 0.023 s
[run 0] Started with auto at alpha 0.5
[run 0] Built 60 columns and 1 rows in 0.007 s
[run 0] Solve 1: least m1: optimal at -290519 in 0.021 s (plan by enumeration, bound by enumeration)
[run 0] Solve 2: least m0: optimal at -149902 in 0.006 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 3: least m0: optimal at -157594 in 0.041 s (plan by enumeration, bound by enumeration)
[run 0] Solve 4: least m2: optimal at -192962 in 0.012 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 5: least m1: optimal at -122746 in 0.010 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 6: least m3: optimal at -190482 in 0.009 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 7: least m2: optimal at -112596 in 0.010 s (plan by earlier plan, bound by enumeration)
');
INSERT INTO public.logs VALUES (7, 1757, '[run 0] Solve 8: least m3: optimal at -114282 in 0.010 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 9: least m2: optimal at -234285 in 0.037 s (plan by enumeration, bound by enumeration)
[run 0] Solve 10: least m0: optimal at -150739 in 0.010 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 11: least m1: optimal at -246820 in 0.005 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 12: least m3: optimal at -188238 in 0.010 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 13: least m3: optimal at -244863 in 0.047 s (plan by enumeration, bound by enumeration)
[run 0] Solve 14: least m0: optimal at -149400 in 0.024 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 15: least m1: optimal at -235188 in 0.010 s (plan by earlier plan, bound by enumeration)
[run 0] Solve 16: least m2: optimal at -175086 in 0.007 s (plan by earlier plan, bound by enumeration)
');
INSERT INTO public.requests VALUES (1, '\x78019555d16ea33010fc95c8cf5b89c5107af98ebe9da2930bbed46ab0397094ab22febdbb2507d8d024f76aaf67676697e122acaab5d88997b37beabc3ae88dd5feecdaf7cdd9f8b74d655a5dfa4df7669a5a5b2f4034ad7b3dea5aec2ec27f34fcf4fa80ee3ae37527763f2fc25474d11c95f54f4817a56a5469fc87d86196240988dfe6afae7e95aef3542ee9848e21c3640ff4f4a8ffdd14f00c3ff63d0480690898ae03ca340199c580396ca198002bddb898e10a1ee609d031a48844f0648d0f0986a43105cc00b7719b88f792366e13c082db30ed799b1c0af2216a230173aa9fda94a7cebb5ab764f968d97896ae9c49d11368776a9aa3b90e8e47188c6e4e832d459083b2a092b5cd2b259b0ff279cf0d2a5d2b5b0d8b717d35d2e2edf873a23df9da0e5e0ea61e5731fc54957f5325832ade34ee4e4b78d5e65a7330365057e9ce1babbc717c3eadc35c0b2f21a65f363f88b0700332c8d700b8f0110a0829c8ff018819d0d4620693d89041309ab90f39fb80218bbb203191619379c6a397773178ae7322940980911d03c8d2cf6fd5c8e54cee62c4621883567c29e6068f580c8f76f8a04643a6dc7c70325800d26c86a47c1c2696835b8a13420a15dd65132be22da1045c43b9e10b07c17cc89ca2947043bc459a6ec02c34110c695ab5e6064cac09299939d629cf7ae659ead62b63f98f7611adb2efc61e28404afa47b68e7e7e7dff0947365dea', NULL);
INSERT INTO public.requests VALUES (2, '\x7801c5975d6fda301486ff0af2b58bf2491beea64993a66937dbddaaaa72893bbc264e9698ae0cf1dff71e3705430c0d15d52a9154f1471ebfef39f6c98a69514a3665df8d94c5a85dd475b11c6969fe54cd031fc947d92c47a611b9bca8eeef19677553dd15b264d31533cb9a46769dd166472bd9b2e9f58ab5ca50ebe746683495e2e9f6f74268a3cc924dd3c0feadf9a6dbb745db2a71a863e0f4fc38577a50c72fe2af7898b7c6f3fee8f9fdc1fa86b35c9642e73bcca52a8a8b1f1f684533516015d1553780335988d6a8995d46380e4910354397eb34e5e9254f333e496e1c5c3bd7a7afce5cc981b96267ae88a7133b5774438c85d09daa55a37e2abdd53597a0d1c2a88a1e6ec1cb2a27f54db3983de0dd0badccedac6a0d40a338e05116f038c22f0b30fdbd7a92f9ad511408d7118f79c2533c2e95763c0b61dabe8f612724adf744b246a8620f2cc60b00c4138025c3c128987a604e840d00b3fe1c932c24c9521ee30efb7a928dd1845fc293f1bb08e7f2f98403560cbc04772cfc34bcc1f26d52f495986b25a5a71b71610687c22ca1cb159444d4ec336ee43b10793d87239fc343117d69112629f826443aa1ff90f23d48ebb24545d31bd36328a3c7e7108be6210210970e761f31a2507cc1ec419ec56b37187d5e237b3baf91cb51e891f12555decd6b17d1eb756ae5a3cb25a9f93fbc76197d5ec7d66bbac0351b9807bce6c9db7d7e394c4f4e69daf8adb9369b39ce945eb650283e87631f90d6342ca507127a148c026c3811d2a5433cb0711f42f4115a6c90ef9c7747085d8f7da9421aee08e9b3f810e059347409bd1ad27e8dfc808608c5c8772c1fb179b0863bb5da2bc1e84de8ec123992d1861360fff1ed3a2171da8084a0bd8cb149b657a57aab9b53483d826650913043c20c3d9be30691c73dc8b3c9e9baee95f38a10b7727a0eec4e4e12b4c77936315d4e9f98a0dc8ae9817c16d39e873dc8a362a28267d5dd2f3933eab1abbc4b6950e9a3a6b66534ed009b27b672a63a7da167b2314269fac8593151d473c1a6c17882e9d07b5ee5ce7793ac5b55541a65b96ef1858541289bea0a777c8c602c95c7ad91354d80937fbdfe07187532ea', NULL);
INSERT INTO public.requests VALUES (3, '\x78018d525d6e824010be0a9967dab050b57003cfd018b2c2b44ebbecd265ac1ac2ddbba34691b6a98fbbdfef245f0f563708052cbdb391f318ed8837d1abc13dad0d46ddb66dcd218e78e7a276a33bec2086d6bb803550f4c08756d41603c17f04ec28a0402b5e7aa03a600d597c5002110bf7f26ef4befcdc6acbc407285492c5c0cea0d7b60a3c950cf1d8219d38c87be2902f6e1cd26458c55063a36d7dea736960ccb1d1357da1246d8c8bff15575936256437847c2e6146dbf3e9ced31bd9f1b935764c5633b9d3f7b9c3d6129795eb188a5c22ee124ab99150cdef564aeb91327dfea914f3ffcbaaa7bb9593b6e92f77fe913969abf2613548ff0a3d6bb2b29b1eb409cb8422799c05ac41deb830bbcb34c330cbe372c3556efd8e15d31796a3a1cd926418be01607dffa1', NULL);
INSERT INTO public.requests VALUES (4, '\x78015d8d410e82301045eff2d72c4adcf52a8698021333b19dd6768812d2bb5b40376ee7cd7f6f43ca71f4146037e89a081642fa8af9810e6549c93315d8eb86c2bad3c042a84387998293f98f79df66cfc589b2aeb0bdd93fbd93af2366beb3fc2cbba3288b538ee7f1982fc27a9b6251d84b1d6adb73603d438134f3d40407ef10dcbb55cec848be3d6d0d85e4a4d5d11b6350eb0704664cb0', NULL);
INSERT INTO public.requests VALUES (5, '\x78017d92cd6e83301084df65cf1cc26f52ab7d9228aa0cb58a5bb091b15222e477ef6c2021512b9f06fb3333bb5ecf34385b77aa273193bf0c8a0475da28e928a1b3745a028e248e33e90fb06987fd6f6df8bbd646ba0b85e4c6d208cb222c8fb022c2ca08ab226c1f6187bfec945063cde89dd4c63fdcc58fd29fadc779af5c8ffd996f4794094d2989f4059a91c82139095e15240a480958412b281fdeafeb03340f098dca8c3c86d73758bb16c6e52ea0865e79a79b87fc9e67f1949dc20ed99c826816447306a299217a4d668660ae0eb955b80fb1e721fe679ae1284cd906a62c9b29afd00e1fe16e2030cd4238a11d5b7fa9c6ebf3fa8a962ed0deb5fa5bafbd9caeef68a35cc6135d6ea0b57879f797aa865177d6bc6fe3c15f835dc644b2eb28845f9bbad7d8', NULL);
INSERT INTO public.requests VALUES (6, '\x78017d98ed6ae3481045df45bfb3e0fe906c35ec930cc392c91ad66c6c0fb6779821e4ddf79edbd6448650bf24aba5dbd5f7545577f2367cbf9cbfbdee8f437b1b6ebfbeef8736bc1e4efbe7cbf034fc78be1c9e35781dda97b7e1f0b7c67e6ef4fcdfc389fb6f87d3f3e5d7f0feb48ca5602c07632518abc1d8188c4dc1d83618db05637330964263226752644d8abc49913929722745f6a4c89f141994228772e4508e1cca9143397228470ee5c8a11c3994238772e4508e1c2a91432572a8440e95c8a112395422874ae450891c2a91432572a8460ed5c8a11a395423876ae4508d1caa91433572a8460ed5c0a1f3e6a31fffb7ba3fa7d5f3d5fd39af9eafeecf65f57c757faeabe7abfbf3b87aaefbaf4fc3cbf974bd5d9e0fa7db6aff7801e06d7f39ead91bbb49abf969f899869637bae6a18d49d732b45dd5b50e6dabcb38b4c4f034b469d675abdf45d79d3e677cd66ba3ae6ac26dc7557a931f4830fb8914fd408ac9334a739c7857a22373a9ed35c4d5e15a210875b3feae3a57dbf2445daa8dc8a8237922359fb62512359a969053536919193590b6f347d2ed371276986a02fe5af5deb64caddaee23aae3bb010833225dcba9141bfaaabab66501aab096589aaaa915df48d62b5195b4440caa88b6c538657f0f4f99dea75456b7ea21095b50d9da76e828335bb6fb524ebeb91bacec6a7f684dcaac96de9f86ebfe74e5c4f0a7a05efeb9eae1661c7f9f075ea8c707d65eac62dab100d0e0a522aa9e569f6325f1e09bc29979ef8e05f318be7b67d4c40feb8c55da47db649052f442b43ff67cd15ed8b901bb220eecc99f2f50a03d1a9c16e7ac8276f1132917872c653b03ee99cfc1dd87a49c16dc5ea7f681fbe7529e0c48ca8e10ded5e0a53cfb46caa3df917231797cf0139499cbc49d03529e7c43cc0624e54c84109ff91ce29e02e2ae2d884f38a89e75ff4acac8007ce71b097b2ab598366b72b58d0e5cd7cf81e779059c1efb089c98f46d37e4eebd02ea916956ec5538954450345b42070d8b5ac82c6040cefb10ef350c1757b52427635db840dc4b82b83f628d7c2c553b0eef8e10de6629dd9d8b59ba3d62e93a93e06d3ce64d9094b7d353678136fa73297b4acadb0ba2bed103b7938df2ae060714bca1beb7c4477d279703509c12f788a96ff730ed8c6de65deadb3902edb4d09ef91adace4768bb959a36de50df1606b75355bbcc3d6bb018dc8acff5adebe7b84bae1ff5cdaef9807b5c70bb101489d72a2d9c27207e6ba14b7d7b5cd1ccbcaf609ccbb8c77bae7023d32aab192aac82d53a15f79ca6c2bd147867bc86b7d39d0aef2fc3c55922653fa19f132905ee8aa09d6f99937efebbc00b141e807b59b84734d4b70386b7b72578bb95b99f9b2ac24e0109bbf100dcc800eef4a7a3f76a96f2ce854ec44e0129efcc57ca9daf425e80bb5b01bc776d09f73e2ee14e5ec2fd46c24603f0fe44c274766df31db8ae9f03cfe3e6033827a107e0d31df8d2d03d0b11c91fc5e3feae70b0022e444e2c5c154ac64f22311dcc63d194b7fb000d9d37a1ed6dc8b4792049bbfa00db08286fef229477efe2d2758541db4425eb2667d84c4075f75724ec4ca3bafb810426ce1509173707845da808b350777374286fb7219db8fb766bda7e59ca4e35d3366429db3eeabbdfa0cc90f76fbc717d639ef76f8207f74ca67afff613fc650aeadb294b7d5b10dc4e31da3966ebf4d671ebfa39eecd76859bb3ed236ee3d0349a4e6b354f05e4cd4d92f65be1b83c148de756303e822816c255246c2cae6e7f076eefb2e076fb356f279634dda201eea5017c721092f5740077273570d730b5e20295723f8ac1c54f14ac8381b80f889477f57288d7a0a5dcbf9272cf8a2566eabb1f598819403eaff115c44d01e26e32d477261e13777ac0050f20deb701940d51cabede7314de6e8ef0764ac1bbd34577e1dde962b12b0e5d0f49d7fd5cefba9febfa39ef920a67f5e3fe7639bc5c3ffecf733c5caf6bfa9cfcb4601ffcfab1805f8a96ac52b0fcea175a0abffa858ce357bfe8af04ff7238ef5f39419e5f7fec2ffee7d3e1b8ffebf5703cdcb4e2cde6fdfd7f188babff', NULL);
INSERT INTO public.requests VALUES (7, '\x78017d98dd6e1b371484df65af7db1fc2717ed931441203b42bcad7e0c49751d187ef7cecc911c1b48ce95364b2e8767f871c8f8757a3a1def77dbfdb4bc4e971f4fdb699976eb61bb394d77d3f3e6b46ed0789e96bf5ea7f51bda5e66bcff673df0f97e3d6c4e3fa6b7bb5b5b70daa2d3969cb6ecb415a7ad3a6dcd69eb4edb70da826b8ce74cf0ac099e37c1332778ee04cf9ee0f9133c8382e750f41c8a9e43d173287a0e45cfa1e839143d87a2e750f41c8a9e43c97328790e25cfa1e439943c8792e750f21c4a9e43c97328790e65cfa1ec39943d87b2e750f61cca9e43d973287b0e65cfa1ec39543c878ae750f11c2a9e43c573a8780e15cfa1e239543c87ca2f1cfa72373d1c0fe7cb69b31e2e1f4eb4ffb6ebf7c70b92fdb23dedf1fe9567dc52eea697302d61e0374e4bc24f9a16fe2b4f4bc64f4163c56fc52f3bb7ebbf3b7ed97b4c4bc30f8e05750f1c8cfd91f64be02f86534784f8123822027b89331f38267f39a6268241298d785d3a7e91a4d79961547e8a805c023f4118ea53e49efd729a7ccf21f529c7e48bdb3c11489a28b2c7a6819c510f44ca125802e243aa480a9b0e52c16a4102d8a8d8edd685a3467e739d29f6ab1ab035ed5b6cc325b0486c39c96077992e76920d865da3a2b041163a86bd70fd0483ca7a4e954500679b22d0b54180e9f50d86e5e4419f7d0cd2ae0f74806e82202b03b4e0a3b7bbe9bc3d9c7901fae34fe0707a3c63dd437e0338fbede5b43ee0dfb76bd09ebbec133031ce2c1c331a2972da2a3471be98530e5d45533ab11fa6d5835604f36aa95e116a2d719530b38a01f184a9a59c4505ab2e6a264c6d0c410399acaf09544d5dd0b1f879d0224235462191c42a092738d0e2a0104ef325a7aa9128d5b28087d4a85d55d0e2daf819212b71163dd02aaa97a0a5aa9e50ca0286b0f5ded49166173da9a6ac9e542a52227575686390bbdcd84ef27acdd4247ba9266d3f1615341302d84394b7d01a73e1ac0961ea5a5a1c304ba92a8b24a6d63902614ca5735cf2d84ae2c448646e996e90c924af4865b5b1c8e5082a8c64869a284638d3ac72c867ee85c62399b1c09dc322879792553a31ed71666904f55a2f51edc948a489c190a68b43de91582cad3e83daa8514043ad872e86a0d6631b6fef37f03df3fd139635cb47cc60545b073983a940bef5aa5aa03e1a0d8078adf215dab575b6423a7671c3159c1548141e43bc730183010a91600430e45ab00e2a534e2be99a24957555ab422c7b492c938187098b4689c907a5deac5931f86035bae2beb860286e0c72d914a54cbf3217b5c352d8c80270cd5b466e24806442406f5957d3149985b1557590a5911d8866b21188a66d6fa289edad7616d6334d6032f6d1c523c4529f6f68c24d2e9af21119c04788956ab900b191abc0212de6b7a119052cd47256a012cd3e1a85c9e6184d9fa934be6361519b9f6476ac27dfb2304b1992d9f3e0f7247380523ea2b094340323d3b882d650fae06007245a26066919da9f0473246d031cd1d87eaa9c719aa2f627031560ce1fc0e4dde23398ad699d21000f3017d45aba9e205f9b9616f2a5da664025ec4558bacc6199bd10003a9ad50add566696ce7377742d24d3322b2188656a55dc42240ead13b11cc697d2b2a8486219b1e73816a44251f0312fd19736124b2ca9a8e1ea29d68965084620c482452bb98c2a9771d972e4a8c432ca445299ebcc05c17f2c963c6bdf914a24bfba422ac02674109573543642ab8066be25284d11c4c40c41e3124bc8aa03c5aae52cd52c408465cd8c2b6289c5d3b82c2c370a333173979ab0ccf29b8959b061d8016a3d281d8865b35d6447b9d68d60a6ced2c865090633c410ea9c18b92c558b472e2b18c75b71395b8eb2b4a8be76b81ba210cb380dd917a5219f8433c58c048139040ac16cb3f63fc144870f5cf25afb89cb54074785b7510f90477012332e629ef904f1a2ad28576f5cb6a4c522970007dd58e5d0290cd93e6423b94cd56e75d000f0744179793dbb2183eb8018864ec79e600728955913438d355b30426a643bd2a155e2fb395e878524c4865e92cbdcad205484c348c9492d3b7305a6ce007289b35dedd002cda49d608628c30966994d80a874ad13c18c450a8ccbebe149305138dd2098d950119821b146dd258d56888da0082397b8ffb0195aa32aeb7490e350c75b6239702de223b480eded208fb854f12db47ad25d4927b9eed7a4b2e2fac5768212e5acb0ac76298058a896bc0425690f282ed3e0ce2096b85751977139ecfc21962918ac5cb1d9f2146aa1d999ce254b028158e200d305016a3d6a1d9497a1e320ff825be8f1feefedc3657dbefed9cdee9eb895eace79bba2ee372ffac3dbcf561efdbf6f65fefebe95bbe053abdd791f8ff833dffb9f05b74fe775773c7cfdf9bf287cf574b4ff4d4d9bdd0e139acec7ddf3f6a4afd6fdf6eb6eddaf17948c96c366cfbbf5e9dfc3613d7c9fdefe07db0b2c8b', NULL);
INSERT INTO public.requests VALUES (8, '\x78019555cb8ee23010fc15e4738fe48ef300be636f2b84328987f1421eeb18b123c4bf6f376149ec6480bdda9deaaaea4ef92ceabcd2622d7e9c9ab7cee53bbda8b53b3576bf3819f7b9288dd5855b749fa6ad74ed0488d636ef075d89f559b8af963fbd7d40779d71ba13eb9f67614aba680f79edde902e8abccd0be3bec41a632925880ff34797dba2e91c952b3aa16388516e803e3de87f37192c61b5b9800718f980d13ca08a24a838044c20856c002c75db840c67f0309140c7102112c1636d9c4fd0278d11600c98866d02de53da984ac08cdb30ed719b0432f22168a30013aa1fda14c7ce3595b664f9ddb2fb593473a6c48540bb63db1ecc6d703c426f74631a6c2982ea957995ac6d5ca9d87c50cb0d37287595d765bf18b7afeeb4783b7e1f694faedbc1cbc1d4c32a861faa926faa9457c59bc6dd69096fda1a6b76a6f6d495ba73a6ce9d69f87c5887b1165e428cae36bf883071036248e600b8f0150a0811a8ff010819d0d4420683589f81379ab10f09fb803e8ba72021917e9379c6772f9f62f05cc744281300033b7a90a99fdfaa51d3993cc508c53006adf854cc031ea1181e6dff43dd0d1972f3c5c9600648b3e993f27598500ea6142784e42b7aca2654c45b42093887f2c0170e82f190394529e1fa780b343d8099682218d2346bcd03985013523273ac539e5d9867a1adcb4dcd2fda59d8bcde9b7a470152d01b691b7afca8885e53ebb61fb6b9be95bf9a77ba4fa5cc645a1631c6f4366572a9238c56795a642b55ea38210ff65ab75b9abbd95122397bd497cb5f01bc747d', '\x78018d90c10ec2201044ff65cf78506ffe4ae3a1a1db94640b84053d18ffdd2d04acb5261e77666778cb033c06e306864b6713d155019b88cbd881a7dec6c311540c0955b1ab7a0235f6c46f7940eff2f29e2cdb1f1d3a71743386aff266fc4c9cd755823bf77a323613cb3492bb6fe0a1904961bda009d09e9323abdbaefed75d35ef648537370bdc0d27a3a9a272f29eccf6ab97dd1c68291f9c46e6127bbe00c40f92ba');
INSERT INTO public.runs VALUES (1, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 1, NULL, 'optimal', NULL, NULL, NULL, '[]', 1, 0.209, 'default', 1798128296.215748);
INSERT INTO public.runs VALUES (3, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 2, NULL, 'optimal', NULL, NULL, NULL, '[]', 2, 0.197, 'default', 1798128296.486847);
INSERT INTO public.runs VALUES (4, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 0, NULL, 'infeasible', NULL, NULL, '{"message": "No plan meets every requirement at \u03b1 = 0.5. Raise the maximum of the limit on \"cost\" by 29, from 1 to 30.", "relaxations": [{"pointer": "/limits/0/max", "period": null, "direction": "raise", "by": 29.0, "to": 30.0, "message": "Raise the maximum of the limit on \"cost\" by 29, from 1 to 30."}], "alternatives": []}', '[]', 2, 0.146, 'default', 1798128296.731576);
INSERT INTO public.runs VALUES (2, 0, NULL, 0.6, '{}', 'ended', 1, 1, 0, 6, NULL, 'optimal', '{"cost": 1374853987.167, "time": 4.125}', '{"cost": 9069236826.552, "time": 7.125}', NULL, '[]', 7, 0.641, 'default', 1798128296.310341);
INSERT INTO public.runs VALUES (5, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 2, NULL, 'optimal', '{"m0": 23.0, "m1": 8.0}', '{"m0": 21.0, "m1": 7.0}', NULL, '[]', 5, 0.08, 'default', 1798128296.912859);
INSERT INTO public.runs VALUES (6, 0, NULL, 0.5, '{}', 'ended', 1, 1, 0, 1, NULL, 'feasible', NULL, NULL, NULL, '[]', 1, 0.331, 'default', 1798128297.068433);
INSERT INTO public.runs VALUES (7, 0, NULL, 0.5, '{}', 'running', 1, 1, 0, 3, 1798128307.975135, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'default', 1798128297.749315);
INSERT INTO public.runs VALUES (8, 0, NULL, 0.5, '{}', 'queued', 1, 0, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'default', 1798128298.046271);
INSERT INTO public.solutions VALUES (1, 0, 1, 'plan', true, '{"metrics": {"cost": 500350.0, "co2": 0.0, "time": 0.0, "shortage": 0.0}, "ranges": {"cost": [386860.0, 521170.0, 521170.0, 593020.0]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 10400.0}', '\x7801c556db72da3010fd1546cf6ef0858bc3af34198fb005d6204bae2ea129c3bf776549061327049a4c5f18cb16bb47e7ec1eed0129aa8942ab9f87ee09ad50cb30d73f1214218e1b8256dc301621d1128e565a1a629f3515b0725f742d85d9d6add16895c4b3387e8823643465f40f76fbe287e52ccde7cb64964588c14b6daa3e30137c3b78d1102d6909900ea8140a82a68fc912821e8fd105c67414e30633f521c8b700dd416e477681aa22ad788fb9ff8d6a9cabeb7a8ec89958816f276b99e4177c954669d1107967b17d9b8e3daefb48fb7e5cd968e15f13f38b713d4768c3c4de798790744bc112cedca3224a53ee2d00b9deb08436e2d4fcad149529a1c75d07b644525185d52f034644f5abb515578652ec6101212e2d025c27d4568fe4947188a457d75adcbf82597e12ccc954bf164c366006faf20d35f3316eaec2b953a8f900ce9852b9dbd299792fd55538b6e0ef91cadf46ae6ed21176124b8fbd5ba09a95695b46dfbb0c695f979f2edaf3ec63d26471b2e8b35784d117a8ff61fe41b1de0cc1491fa1eefc630842d3d821009ab7cf66e5bf39db50fc11b2dfcb66d5bd395b72ceee98b4bdacb5901a6f3b5e416550af244a85e51a973b212b22ad8fc1e71752d39285af0d2e6bca2f56452d4cd82e893692fbff0aa319d17e01579b84ac2e2a2cca5da12c12180498df520aaeb4c49487ffac25c1bb4aecc148c3f073809bb603902c527f623fb1658b6c0e673cafdbbea022189d5208728c90a67688b34f5dfa0ed201da0f961852152d0c5bdd010fa815008548288429b0b466a49976b9a6d9b4c42d2ead1703810393767e636bc7ce6a11dac3116bb4caba19813614bc1de99a4c428089d84cecda069e3c856be10921db81fdf98bf56bb1a31c5aee9c07a50b46b6aa30dc864de6b927a463c8bf0d25df012f36f4378120734f941d75fdbea5772ab78f560c484af3dcdd33c109fcdedb6825f205180d9758451accab13cbd9233093e5f6277d889f8f7f014447d0ca');
INSERT INTO public.solutions VALUES (2, 0, 1, 'plan', true, '{"metrics": {"cost": 1374853987.167, "co2": 0.0, "time": 7.125, "shortage": 0.0}, "ranges": {"cost": [1006484877.52, 1307463339.446, 1422990164.11, 1762477567.592], "time": [4.5, 6.5, 8.0, 9.5]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 4486574.27}', '\x7801cd954d8f9b301086ff8bcf14994f03b755a54a55d54b8fad56c8012758189bfa23e96e94ffde0142d8cda6553652abdc3c7898793ce377bc47865b6650f1633fae50813e6b2a918724ed182aa413c243aa671215563b36ac2d57604d3bb6d1ca6d9ade5954c471962624f64382318e3ce42c17fc99be74176059579f020b2537af3e74cc6a5e01cf1e55ca4050ec630f593eb0c0f270f04e9cdf9c319cde443a06fdc7781f1b2eef97ee0b7da66d63ec8dadfe1f05ecb8101fbe3fdc6d8347be4f5fef8cefd1436ba17693a295e61b0e5a9d355d3363e1564e8a444b813b35481281c0ab16ced36b55bb0ac43769bc679aab7ab67e3a2a41c44fa888c2200983d8c731ce63e221ad7620520fbdd1709e6529c9a280f8491e84b39c233f19e57c05e458e5db20839004518afd30cc71921e2181e10d6494a50149d234f71392640b641a022654d5b8be17fce2a8e4a7e25c59b9579332fe4be5cea71f70d44cf02d74e435c9d2cb77c35cddc6739865142f527877f68bfd092ef4e73cfbd09246694b376325c084e257cc98d95cd1aa55ba667ad0026c6f59c32b31ef76b482017d66958d72b3bb66d66979fc57392b983d1ac62a0d59a7a860546d3992aca91047974a496335e572fe67a5196d6bb50331ce2fdb1e093a02041189b324ca33e207293978f0f285e0068be9dd3b39c23e5cc6e5dc83d36852885cf6f070cee739a52b574f65cb255cd097698d2d05db98d2490e2abf26fffcc79aff6210ec4f244c6f01621e1535eba8ac17b008c304f0221cf924793cfc068304c7a3');
INSERT INTO public.solutions VALUES (2, 0, 2, 'payoff 1', true, '{"metrics": {"cost": 9069236826.551, "co2": 0.0, "time": 4.125, "shortage": 0.0}, "ranges": {"cost": [8736842493.581, 8928282797.306, 9062880025.406, 9548941989.912], "time": [3.0, 4.0, 4.5, 5.0]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 4486574.27}', '\x7801cd954d8bdb301086ff8bceae91e58f24be95c24229bdf4d8b218c55662615972f5917437e4bf776c4771bcd9d2ecc2424ed144e39947337a470764b86506e5bf0ec30ae5e8aba6120548d296a15c3a2102a43a26516eb563fdda7205d6b8636baddcb6ee9c45390e71809ce5823fd34b1f019675d5399a50723bfba36556f312200ea854c647b2bc0780a0c7637086fbe18ce1f46ef1bed45cde2fdd37fa4c9bdad877f637499659ba4842b2c018c71fdeea960bf1e9e7e7bbedf5c0f7f0fdcef81e03b4116a3f2a5a69bee5a05534eb7cc58c856b3a4a144d656e55af5104322f1b3855a755e54a50e3a8f48e69ae2a6ffd765482aa9f501e9328255112e204af924580b4daa33c4a0274a5ea2c018798c419091711dc9f51e0248c483a48fc66daa1e8efa38d08a4ce7048c80aa799a785c5152d81ab9ee224c9e270192f275a18475063e3ba4ef0f9e09c15999f4b75631d67ea82f20d75842a5d810d63f66238024dc504df417fe63c5367df0cf36a5361baff17669ad4933cde9cfdf526dd90bd6f4cadb4a5dba1126042f14b668c37d7b46c94ae98eef501db3b56f352f8dd969630bf5f5845ad9c77d7cc3a2d4fdf2a6705b327c358a521eb18158cb22906920d15e2e4522a69aca65cfa6fd69ad1a6527b10a87ff80e48d0016085b315286549b2304da363000f230137588c9d3f3b26837ca673f74ee0656a0a918b0ede557f9e73ba62fd54345cc205bd4c6b6c21d8d6144e72d0fc2df9fd171bfe8741b07f9130bd03083f382ad652594d600493fe42c34f1ae2c7e35f56d9cf7c');
INSERT INTO public.solutions VALUES (2, 0, 3, 'point [2323606558.1004753, 6.25]', true, '{"metrics": {"cost": 2323606558.1, "co2": 0.0, "time": 6.25, "shortage": 0.0}, "ranges": {"cost": [1998145856.183, 2191058698.64, 2325655926.74, 2779565750.837], "time": [4.0, 5.5, 7.0, 8.5]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 4486574.27}', '\x7801cd954d8f9b301086ff8bcf14611320e4b6aa5469b5eaa5c7562be480132c8c4dfd917437ca7fef0462b2f95237abae949b0706fbe1f5bc331b64b86506cd7e6dfa159aa1474d250a90a42d4333e9840890ea984433ab1ddbad2d57100d6f6cad955bd69db36816139c103c09a349944fb20039cb057fa56fd30544d655e3c642c9e5d1839659cd4be0d9a05219d8340aa30059be6381e5761b8c9c3f9c319c7e88b4dff493f1bed65cde2fdd137da54d6dec07af1a930cc7691412924749fae957dd7221befc7cb8dbbbeef9be7dbf33bee7002d845a0fe6569a2f39d8d6dbbb62c642810ee64407815bb5732702af970dfc4fa755e54af0e160f78e69ae2a1ffd7654829f5fceadafd51afc1aa0333be7d3699a4d639c85498e8977761c26bdb347c8a3f2bc80da6bbd47d5948bf7939e566e4f8aa15b9da1e2389ee4644a26519844b947256106ac20ad715d27f8c5d6c94785feb77cd7bbe1916237035c5425be20ca2900085131c1575017c7521c2aea6698d33972b5984e610eb3e160c89b4fbf28057e9f14a656dad265af042803b75f32637c38a765a374c5f4ce91f07ac56a5e0affb6a5254c8c93a8a895f3e99a59a7e5fe5be5ac60761f18ab349c3aec0a41d9143dc9820ab14f299534169c22fd3773cd6853a935b4043f6a3748d01e80c4049a7b9a24d3106f0318c4049260318ce1312d0d49024ffd4fef72fa90c2b6450763dcffcc7856317f291a2ec11e6fcf34b6106c690a2739349a7f1feef317fc0f83adae6030bd0202dfaa2ad652591da8e2083a5080a3046ae879fb17db09f2ed');
INSERT INTO public.solutions VALUES (3, 0, 1, 'first', true, '{"metrics": {"cost": 5271.0, "co2": 0.0, "time": 0.0, "shortage": 0.0}, "ranges": {}, "gap": 0.0, "levels": {"objective": 1.0, "rows": [{"pointer": "/problem/supplies/0", "level": 0.5}, {"pointer": "/problem/supplies/1", "level": 0.5}]}, "warnings": [], "delivered": 300.0}', '\x7801b556ed8eda30107c95c8bf5a293d4838cac1abf4506412432c1c3b756c2845bc7bc7ce07508204d1f127f2661defececec3a475271c32ab2f875f42bb2200597ec4744422269c1c8425a2142a24a26c9c268cbdcda7005abf6985c2bbbc94b6bc8221a7fbc8d43620d17fc2fbddc2560199b75e7092537572f0a66344f01e4485255e1acf1dbf8740aaf51c5c350cde3d7a112622057c8ef554c01d330a65e8b6932a87a5f8c691992b550fb5af14af30d8792cf9acf5865b86ca48bd70d95853a4bb7d42ab329145aebbf649aabacb57e5b2aa1f443d70b5aedb10ec98dbea3598c66f112bf86e14ad703c375e40018b3c8e9cca398f4a098cfdf9f01e1b00d00114f3b10ef3d2066ceff38134e470340cc7f7620a63d20a28fd853018154b62c05bf3315396a7dd6cb0031a01c3762b837eccec11cf38f06abe7dd5de5f96048336382efa0deff136d469a8bdd48fc31c55f48eda11c9bde7a3a4e34997495ecebac1b3211c869e6e940178a89ef15cdc92557dad08da71126aa94b2aa6acd154db74a674cbb9103f78ee53c15adb7a0698efbb6f13556922bdb6ed7cc582d1bbfb24630d31895511a51eb5361a4dbc4235953219a2da99295d194cbf69b9566749ba93d665e7bcf1e89a01ec03476053c85b87f63b8b130dcfd00b8559ba2b3bc49714852e2c6f6d08fa45408c2345a6384fc578215a3b68b46e35141ff24dd6404435723b36e067ce9effd90ecc1668e99e98b2c78c1316a89c959805378618b40ad0367faf30f0135c167d38f9f24f8c6b30bf33b392d43d2259dac0ec9964be8fa32f9ca24826daac44a17e9191698de8180b64b325650999d4989304ec2788e4784c7f2f40fdef12314');
INSERT INTO public.solutions VALUES (3, 0, 2, 'second', true, '{"metrics": {"cost": 5336.0, "co2": 0.0, "time": 0.0, "shortage": 0.0}, "ranges": {}, "gap": 0.0, "levels": {"objective": 0.87, "rows": [{"pointer": "/problem/supplies/0", "level": 1.0}, {"pointer": "/problem/supplies/1", "level": 1.0}]}, "warnings": [], "delivered": 300.0}', '\x7801b556ed8eda30107c15e45fad941e8470c7c7abf45064121fb170ecd4b1a114f1ee1d3b0e841e9c202a7f226f1c766767677739909a1b5693c5cf833f910529b9643f621211494b4616d20a111155314916465be6ce862b58cd8d29b4b2eba2b2862ce251f2328a88355cf03fb4fb9580656c7ef227945c5fbc2899d13c039003c9540d5fa397d1f1185da21af743359f3e0f95103db9427ecf620a98fa31f55c4c49afeafd674ccb887c08b56b14af345f7328f9acf99cd586cb205dbc0e5496ea2cdd4aabdc665068a3ff8a69aef2d6fa65a984d2f7a75ed06a8773443ee93b7e9bcc82c42f61b8d25d81e13ab2078c69ec74e651245750cce7934740386c3d4024be881ec4e40a88d914f7bed9ef62c2e9a80788f9db8989d72b20e2d9d8530181d4b6aa04bf3115396a7dd64b0f31a01c9fc4d0e6ef8671ebde717d0ee6ac7b8335f3eea6f27c30a49933c1b750efbf898691e6620789dfa7f88ed4eeca31f4d6c371e2c46f99aff3eb6e0e04729a7938504731e35b45737229943674ed6984892a65acae5b7345b38dd239d36ee4e07acb0a9e89f6b6a459817d1bee829516cab69f6b66ac96e15e59239809466d9446d4c62b8c6c937a241f5488f049a6646d34e5b2fdcd4a33bac9d50e33afddb30722a807f09a24e8906384fd3bc6350e86bb3f00eed4a6e82c6f5238492b6c6c0ffd402a85204c43bb43e4bf12ac1cb65d341c0d4bfa3b3d4d46307431329b66c02ffdde8fc80e6c169899bec882971ca39698820de08597b61ca88f8133bdfffd809ac17be8c77732f8c6f38ef99d1c971139259daef6e9864be8ba9b7c6d52c1d6756aa58bf4080b4c6f4140db25392ba9cccfa4c41827d1788e478cc7f2f817b5c52311');
INSERT INTO public.solutions VALUES (2, 0, 4, 'point [3563182781.430476, 5.5]', true, '{"metrics": {"cost": 3563182781.43, "co2": 0.0, "time": 5.5, "shortage": 0.0}, "ranges": {"cost": [3142370062.334, 3462418927.696, 3597016155.796, 4050925979.893], "time": [3.5, 5.0, 6.0, 7.5]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 4486574.27}', '\x7801cd964d8f9b301086ff8bcf1481814072ab2a55aaaa5e7a6cb5420e38c1c2d8d41f4977a3fcf70e10930d61d526ea4ab97962633f7e3def4c0e483343355afd3cf423b4425f1411c843823414ad84e5dc43b2a502ad8cb2b41b1b26211a664ca5a4dd56ad356815e130c161ec0771b08c530f59c3387b21af9773888c2dc78db914db8b1f1a6a142b80e7800aa961d3c00f3c6458c702c3e3d11b39bf5bad19b98bb4dff49df13e554c3c2edd57f242ea4a9b3b9f3ac469182d021fe365902cdefda91bc6f9871f1f1ff6ad7bbecfdf1e8cefc9431b2ef783b9a5625b06b675f62ea93690a08339d159e04676ee44e0f5a286fbb44a96b6001f0e766fa962b274d12f4b04f8f9f9dafa4aeec1af1ebab2f332cb16691685a99f2c43ec9c1df949efec11f2223d67507badef439da66e8f1a420e5fb1e2248d93208e17919f459963c55d150269b56d5bce664b271b15fadff2bd5d0d2f14bb196056946846932900085152ce76901797529c33ea6698691f793399a630e7de7036e4cda7cf4a11fe9b14ba92ca906daf042803af5f50ad5db826452d554955e74898ded18a15dccd36a4808e3189f24a5ab75c516395387d2bade1d49c026da48253875d2128eabc27d910ce4f4b0a29b4518409f7cd5a515297720f25c1b5da03e2a407889245146638cd423f8e8e1e74620cab6030f4e1715d02b605239c2edd2de94302dbe62db4717799f1ac7cfd9cd74c803d5e9fa94dcee956e756b0ee5fc4df0f771f6cd86f0a7bcd6350b5030257aa4ada10519ea9a2002a9087039cf8c1d3f10f1a59f34b');
INSERT INTO public.solutions VALUES (2, 0, 5, 'point [4598370492.070573, 5.25]', true, '{"metrics": {"cost": 4598370492.07, "co2": 0.0, "time": 5.25, "shortage": 0.0}, "ranges": {"cost": [4313099965.665, 4441708527.303, 4576305755.403, 5062367719.909], "time": [4.0, 5.0, 5.5, 6.5]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 4486574.27}', '\x7801cd964d8f9b301086ff8bcf14198343c2adaa54a9aa7ae9b1d50a39e0042bc6a6fe48ba1be5bf7780382c9bad9a5da9526e1e3cf63c9ef13be688ac70dca2e2e77118a1027d314ca10829d67254282f658474c7152a9cf1bc1f3ba1c11a675c63b4df369d77a8c0318e9077428a27f6dc4782e57c7dd94d6ab59d7d68b933a2028823aab40d3b39d103c0a6a7537481fbeead15ec6ef13e3542dd2fdd57f6c4768d75efac6f962d1734cf6292638cd3ff5eea5648f9e1c7c7bbadf5c0f7f9db9df13d446823f56154b436622b40ab6856f99a5b07d77494289ad2dcea5ea3c83021e1509dd1b5af408ca3d03b6e84ae83f5cb3305a27e44454a124a922cc6195e6579848c3ea022a111ba12754a166996114293982e92088dfa26311df47d33ea90f177a126244fd2058e095961ba08a8c07c859aa469b6224b92e198e2d5849a032b24d8faae9362de356719169744dd98c599b4b2331a48ec8a6ce8b1cf3a23d0d45c8a3d5467ce3395f5cd30af96145afb3f61a6363d69e3cdd15fafd20dd1fbc234da38b61d32012624bfe2d60673cdaa9d363537bd38607acf1b51c930dbb20a9af70bab6cb40fee863b6fd479adf64e727736acd306a28ebb8251edca8164c3a43cbb545a5907ca5261cdda70b6abf501d4195ebd23926c00c8e86a99e618ae608cf353048f22012f188c85bff8d19850f81a4eddfb0c26837dcb0e9ed4709a4bb072fd58ee8482ebf93ca875a5e45b5b7a2540ef37440f0b36e23787bdfec2c1cd1e1042cba879cb543d612538a1f0c390600a77fae1f407ec82cd77');
INSERT INTO public.solutions VALUES (5, 0, 1, 'plan', true, '{"metrics": {"m0": 23.0, "m1": 7.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801ab562a4b2cca4c4cca492d56b28aae56ca4c51b252aa3050d2018ae794a62a5919ea19d4eac0c48d70881be31037c1216e8a43dc02553c564729a92835313b25bf3c4fc9aa5a29d700442239d8c818e43aa55c43347173a03050bc382311a835bea0283319ecbdd85a0000f5483d');
INSERT INTO public.solutions VALUES (5, 0, 2, 'payoff 1', true, '{"metrics": {"m0": 21.0, "m1": 8.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x7801ab562a4b2cca4c4cca492d56b28aae56ca4c51b252aa3050d2018ae794a62a5919ea19d4eac0c48d70881be31037c1216e8643dc02553c564729a92835313b25bf3c4fc9aa5a29d700442239d808ec3aa55c4334710ba0a36b75948a3312815ae30b8a3293c1de8bad05000127483d');
INSERT INTO public.solutions VALUES (2, 0, 6, 'point [5837946715.400574, 4.5]', true, '{"metrics": {"cost": 5837946715.4, "co2": 0.0, "time": 4.5, "shortage": 0.0}, "ranges": {"cost": [5457324171.815, 5713068756.359, 5847665984.459, 6333727948.965], "time": [3.5, 4.5, 4.5, 5.5]}, "gap": 0.0, "levels": null, "warnings": [], "delivered": 4486574.27}', '\x7801cd954d8f9b301086ff8bcf14196320e15655aa5455bdf4d86a851c708285b1a93f92ee46f9ef1d2084a589b4d94a95728a271e661ecff81d1f91158e5b94ff3c0e2b94a32f86291420c55a8e72e5a50c90eeb842b9339ef76b273458e38eab8df6bbbaf30ee538c401f24e48f1c25efb48b09caf2ed1a456bbc51f2d774694007144a5b65324277a00087a3a0517b8efde5ac11e16ef532dd4e3d27d652faca9adfbc7fe52ba4a938c8624c318c7ffbdd5ad90f2c38f8f0fdbeb81eff3b707e37b0ad056eac3a8686dc44e8056d1a2f315b70eaee928513497b9d5bd46916142c2a13aa32b5f821847a177dc085d4dd62fcf1488fa19e531891212d11053bca659808c3ea03c4a027425ea98a431a584245198a45180467d933019f47d37ea50f1332a4ca4b2b99f35225914a73824648d93746285c5152b817b9e604ad3385cc5ab9915661114d8faae936239351715169742dd59c585b4e8990c24760536ccd8579311682a2ec51ebab3e499dbfa6e989b2d85d1fe26cc3ca6676dbc3bfbed26dd91bd6f4cad8d63bba1126042f14b6eed646e58d9685371d38b03b6f7bc16a59c765b56c2f0fecb2a6aed2777c39d37eafcadf64e727736acd306b28e51c1289b6220d93229cf2ea556d681b2d4f4cdc670d654fa00ea9c5ebd23926c00485671b6a6691625213d05f026127082c5d8f78b1b05e9cc67ee5d069341d4a28307753acb2555b1792e1aa1e072be4e695d21f9ce165e0950fbdbb927ffadf8cd21d46d0a6ef600308d8b8ab74c55335484e168382098c0cfd3e90f24f0cd03');
INSERT INTO public.solutions VALUES (6, 0, 1, 'plan', true, '{"metrics": {"miss": 48.0}, "ranges": {}, "gap": 1.000001, "levels": null, "warnings": []}', '\x78017592cb0ac2301045ff65d6419a4cb435bf2245525b30185b69890a21ff6eba106673b7771e671e37d3dbafc10f71dac85d3285911c7d1b52558f6922a70f4d517f5d03dd00bd03fa19e81a8211415bd4ea8802271030703b4615086e10dc40383a15a3a9189d84119c5bb007a37f58b4a0450c0b188bf86c2b2cb5c82da4d79238ba615191c44c7ba75ed1b04efe312e9f995ca667d8aa95b3f4b5ed6a5e51b4dd7dcdbabed670dbed3ea718cb0fc33ddb00');
INSERT INTO public.solutions VALUES (7, 0, 1, 'plan', true, '{"metrics": {"m0": 157594.0, "m1": 122746.0, "m2": 112596.0, "m3": 114282.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x78017552db0a825010fc977d96f0ecd9f5727e25248e292469856205e2bf77ec0265cccb3ecc30333b30135d7ddff8b2ad0772db899a8a1cdd0d45016fc79a9cd9c473f4c115e039c00d32328214288263a0e00411e82b8bac2c032b8bbeb2285c50734156928270413d14f550d44351b8a270cd7ebf2a222afbda1fabf3ed446ea22e5eeed7868ca69acb321aeacc9a634e257971bce60c6bfee6ec1f279c71d005d3e1e043f6eed237fbe7648bf901524bc956');
INSERT INTO public.solutions VALUES (7, 0, 2, 'payoff 1', true, '{"metrics": {"m0": 149902.0, "m1": 290519.0, "m2": 192962.0, "m3": 190482.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x78017594d16ac2401045ff659e43d9999d5137bf5244620d3454ab446c85e0bf3769154ae4bcecc3bdecde3333bb3bc857d377cd76df9ea57e1da4db492dd724d5a8ef2fadd4fa926ed54357d033e80efa02f415e805744550a31d84aac4a404a54465d426a370a34659401db62483a83285670acf9491a92599c29d06e5d42b275c275ca7093ad5e1841b841b74af82a8822618841b841b33dc7525dbbe6d3e76c7ef4fa90739a469fdf79ed54b49363d6039e8ccb39242cb9f67334f8b95c57d5f7ef292af266f3cf4fcde8cd99b53dfbdfd7e1febdb0fe05d3735');
INSERT INTO public.solutions VALUES (7, 0, 3, 'payoff 2', true, '{"metrics": {"m0": 150739.0, "m1": 246820.0, "m2": 234285.0, "m3": 188238.0}, "ranges": {}, "gap": 0.0, "levels": null, "warnings": []}', '\x78017594db8ac2401044ffa59fc332ddd3ad637e6511891ad8e06597881708febb511196c0799987534cbaaa2633835c9abe6bd6fbf624f5f720dd566ab925a946be3fb752eb57ba571faec00d7806eec067c0e7c00bf00570c5609440c9aa06cda0104a6e95ec1af64dc51ad935b26bd46da6e11977500ea7da9d66389d875372a7e44e769dcec32947508ea0e141b507fd25417663627759c9ba6f9bddf6f77a947a90437aaeff6eb3469ae7c5f3faca41279af9ac587a6b36d5b25b89b796279a9662b98cdaf8d1d34f33ce5efdf5dde6f5782cef0ff04236c3');
INSERT INTO public.tenants VALUES ('default', 1, NULL, 1.602276275463932, 1798128297.419412, NULL, NULL, NULL);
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
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (name);
CREATE INDEX ix_callbacks_due_at ON public.callbacks USING btree (due_at);
CREATE INDEX jobs_by_end ON public.jobs USING btree (finished_at);
CREATE INDEX jobs_by_express_size ON public.jobs USING btree (tenant, express_size);
CREATE INDEX jobs_by_status ON public.jobs USING btree (status, tenant);
CREATE INDEX jobs_by_tenant ON public.jobs USING btree (tenant, serial);
CREATE INDEX runs_in_line ON public.runs USING btree (status, tenant, priority, "position", job);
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
