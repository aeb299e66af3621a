from silapp.cli.main import main

raise SystemExit(main())
