import { openDatabase } from '../../../main/storage/database';

const [file, ...migrations] = process.argv.slice(2);
openDatabase(file, migrations);
