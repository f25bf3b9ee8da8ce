import { ArrowLeft, ChevronRight, File, Folder } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { OfferItem } from '../../../shared/contract/transfers';
import { formatBytes } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { chooser, isPartlyChosen, withChoice, type Selection } from '../../../shared/selection';
import { useQuery } from '../../core/use-query';
import { Button, IconButton } from '../../ui/button';
import { Checkbox } from '../../ui/toggles';

const PAGE = 200;
const MAX_SHOWN = 5000;

interface Props {
  selection: Selection;
  onChange: (selection: Selection) => void;
}

function Item({
  item,
  selection,
  onChange,
  onOpen,
}: Props & { item: OfferItem; onOpen: () => void }): ReactNode {
  const { path, name, isFolder, files, bytes } = item;
  const label = (
    <span className="offer-item-name">
      {isFolder ? <Folder /> : <File />}
      <bdi>{name}</bdi>
    </span>
  );
  return (
    <li className="offer-item">
      <Checkbox
        label={label}
        checked={chooser(selection)(path)}
        ref={(box) => void (box && (box.indeterminate = isPartlyChosen(selection, path)))}
        onChange={(on) => onChange(withChoice(selection, path, on))}
      />
      <span className="muted small numeric">
        {isFolder ? t('nearby.offer.folderSize', { files, bytes }) : formatBytes(bytes)}
      </span>
      {isFolder && (
        <IconButton small icon={ChevronRight} label={t('nearby.offer.open', { name })} onClick={onOpen} />
      )}
    </li>
  );
}

/** The files of an offer, a folder at a time, each with a tick. */
export function OfferContents({ id, ...choosing }: Props & { id: string }): ReactNode {
  const [{ folder, limit }, setPlace] = useState({ folder: '', limit: PAGE });
  const listing = useQuery('transfers.browse', { id, folder, limit }, { keepPrevious: true }).data;
  const open = (path: string): void => setPlace({ folder: path, limit: PAGE });
  const hidden = listing ? listing.total - listing.items.length : 0;
  const choose = (on: boolean): void => choosing.onChange(withChoice(choosing.selection, folder, on));
  return (
    <div className="offer-contents">
      <div className="offer-place">
        {folder && (
          <IconButton
            small
            icon={ArrowLeft}
            label={t('nearby.offer.up')}
            onClick={() => open(folder.replace(/\/?[^/]*$/, ''))}
          />
        )}
        <strong className="truncate small">
          <bdi>{folder || t('nearby.offer.contents')}</bdi>
        </strong>
        <Button small variant="quiet" onClick={() => choose(true)}>
          {t('nearby.offer.all')}
        </Button>
        <Button small variant="quiet" onClick={() => choose(false)}>
          {t('nearby.offer.none')}
        </Button>
      </div>
      <ul aria-label={t('nearby.offer.contents')}>
        {listing?.items.map((item) => (
          <Item key={item.path} item={item} onOpen={() => open(item.path)} {...choosing} />
        ))}
        {hidden > 0 && (
          <li className="offer-item">
            <Button
              small
              variant="quiet"
              disabled={limit === MAX_SHOWN}
              onClick={() => setPlace({ folder, limit: Math.min(limit * 5, MAX_SHOWN) })}
            >
              {t('nearby.offer.more', { count: hidden })}
            </Button>
          </li>
        )}
      </ul>
    </div>
  );
}
