import alerts from './alerts.json' with { type: 'json' };
import app from './app.json' with { type: 'json' };
import catalogue from './catalogue.json' with { type: 'json' };
import common from './common.json' with { type: 'json' };
import credits from './credits.json' with { type: 'json' };
import dispatch from './dispatch.json' with { type: 'json' };
import ethereum from './ethereum.json' with { type: 'json' };
import explorer from './explorer.json' with { type: 'json' };
import inbox from './inbox.json' with { type: 'json' };
import ledgers from './ledgers.json' with { type: 'json' };
import library from './library.json' with { type: 'json' };
import links from './links.json' with { type: 'json' };
import linksScreen from './links-screen.json' with { type: 'json' };
import nearby from './nearby.json' with { type: 'json' };
import neighbour from './neighbour.json' with { type: 'json' };
import nxt from './nxt.json' with { type: 'json' };
import obyte from './obyte.json' with { type: 'json' };
import otherApps from './other-apps.json' with { type: 'json' };
import payments from './payments.json' with { type: 'json' };
import posts from './posts.json' with { type: 'json' };
import requests from './requests.json' with { type: 'json' };
import sharing from './sharing.json' with { type: 'json' };
import stamps from './stamps.json' with { type: 'json' };
import stops from './stops.json' with { type: 'json' };
import storage from './storage.json' with { type: 'json' };
import support from './support.json' with { type: 'json' };
import system from './system.json' with { type: 'json' };
import vault from './vault.json' with { type: 'json' };
import wallet from './wallet.json' with { type: 'json' };

/** The source language. A code's first word names its file. */
export const english = {
  ...alerts,
  ...app,
  ...catalogue,
  ...common,
  ...credits,
  ...dispatch,
  ...ethereum,
  ...explorer,
  ...inbox,
  ...ledgers,
  ...library,
  ...links,
  ...linksScreen,
  ...nearby,
  ...neighbour,
  ...nxt,
  ...obyte,
  ...otherApps,
  ...payments,
  ...posts,
  ...requests,
  ...sharing,
  ...stamps,
  ...stops,
  ...storage,
  ...support,
  ...system,
  ...vault,
  ...wallet,
};
